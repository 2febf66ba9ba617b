import { ConsoleMetricExporter, MeterProvider, PeriodicExportingMetricReader } from '@opentelemetry/sdk-metrics'
import { Cache, getCache } from '@wrap/cache'
import { recordCacheMetrics } from './record-cache-metrics.js'

class Rates {
  @Cache({ key: 'rate:{currency}', ttl: '1m' })
  async find(currency: string): Promise<number> {
    return currency === 'EUR' ? 1 : 1.1
  }
}

const reader = new PeriodicExportingMetricReader({ exporter: new ConsoleMetricExporter() })
const provider = new MeterProvider({ readers: [reader] })
recordCacheMetrics(getCache(), provider.getMeter('shop'))

const rates = new Rates()
for (const currency of ['EUR', 'USD', 'EUR']) await rates.find(currency)
await getCache().invalidate('rate:EUR')
await provider.shutdown()

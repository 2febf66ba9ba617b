import { MeterProvider, MetricReader } from '@opentelemetry/sdk-metrics'
import { Cache, createCache } from '@wrap/cache'
import { expect, onTestFinished, test, vi } from 'vitest'
import { recordCacheMetrics } from '../src/metrics/record-cache-metrics.ts'

class OnDemandReader extends MetricReader {
  async onForceFlush() {}
  async onShutdown() {}
}

test('each kind of event becomes a count, until recording stops', async () => {
  vi.useFakeTimers({ toFake: ['Date', 'performance'] })
  onTestFinished(() => vi.useRealTimers())
  const cache = createCache()
  class Rates {
    @Cache({ cache, key: 'rate:{0}', ttl: '1m', staleWhileRevalidate: '1h' }) async find(currency) {
      return 1
    }
    @Cache({ cache, invalidates: ['rate:{return.misspelt}'] }) async update(rate) {
      return rate
    }
  }
  const reader = new OnDemandReader()
  const stop = recordCacheMetrics(cache, new MeterProvider({ readers: [reader] }).getMeter('test'))

  const rates = new Rates()
  for (const currency of ['EUR', 'USD', 'EUR']) await rates.find(currency)
  vi.advanceTimersByTime(61_000)
  await rates.find('EUR')
  await cache.invalidate('rate:EUR')
  await rates.update({ currency: 'EUR' })
  stop()
  await rates.find('GBP')

  const { resourceMetrics } = await reader.collect()
  const counts = resourceMetrics.scopeMetrics[0].metrics.flatMap(({ descriptor, dataPoints }) =>
    dataPoints.map(({ attributes, value }) => [descriptor.name, attributes, value]),
  )
  expect(counts).toEqual([
    ['cache.lookups', { result: 'miss', method: 'Rates.find' }, 2],
    ['cache.lookups', { result: 'hit', method: 'Rates.find' }, 1],
    ['cache.lookups', { result: 'stale', method: 'Rates.find' }, 1],
    ['cache.misses', { method: 'Rates.find', cause: 'absent' }, 2],
    ['cache.invalidations', {}, 2],
    ['cache.errors', { 'error.type': 'INVALIDATION_FAILED' }, 1],
  ])
})

import type { Meter } from '@opentelemetry/api'
import type { Cache } from '@wrap/cache'

/** Counts a cache's events in OpenTelemetry, until the function that it returns is called. */
export function recordCacheMetrics(cache: Cache, meter: Meter): () => void {
  const lookups = meter.createCounter('cache.lookups', { description: 'Hits, misses and stale results, by method' })
  const invalidations = meter.createCounter('cache.invalidations', { description: 'Confirmed invalidations' })
  const errors = meter.createCounter('cache.errors', { description: 'Failures, by error code' })

  const subscriptions = [
    // The key is no attribute: each one would become a time series.
    ...(['hit', 'miss', 'stale'] as const).map((result) =>
      cache.on(result, ({ source }) => lookups.add(1, { result, method: source })),
    ),
    cache.on('invalidate', () => invalidations.add(1)),
    // A listener takes the place of the cache's own warning, so log errors in another one.
    cache.on('error', ({ code }) => errors.add(1, { 'error.type': code })),
  ]
  return () => {
    for (const unsubscribe of subscriptions) unsubscribe()
  }
}

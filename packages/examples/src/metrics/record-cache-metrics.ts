import type { Meter } from '@opentelemetry/api'
import type { Cache } from '@wrap/cache'

/** The table in a tag of `@wrap/pg`, such as `pg:public.issues.project_id=7`. */
const TABLE = /^pg:((?:"[^"]*"|[^.:"])+\.(?:"[^"]*"|[^.:"])+)/

/** Counts a cache's events in OpenTelemetry, until the function that it returns is called. */
export function recordCacheMetrics(cache: Cache, meter: Meter): () => void {
  const lookups = meter.createCounter('cache.lookups', { description: 'Hits, misses and stale results, by method' })
  const misses = meter.createCounter('cache.misses', { description: 'Misses, by method, cause and written table' })
  const invalidations = meter.createCounter('cache.invalidations', { description: 'Confirmed invalidations' })
  const errors = meter.createCounter('cache.errors', { description: 'Failures, by error code' })

  const subscriptions = [
    // The key is no attribute: each one would become a time series.
    ...(['hit', 'miss', 'stale'] as const).map((result) =>
      cache.on(result, ({ source }) => lookups.add(1, { result, method: source })),
    ),
    cache.on('miss', ({ source, cause, invalidatedBy }) => {
      const tables = new Set(invalidatedBy?.tags.flatMap((tag) => TABLE.exec(tag)?.[1] ?? []))
      // Where several were written, they share the miss.
      for (const table of tables) misses.add(1 / tables.size, { method: source, cause, table })
      if (!tables.size) misses.add(1, { method: source, cause })
    }),
    cache.on('invalidate', () => invalidations.add(1)),
    // A listener takes the place of the cache's own warning, so log errors in another one.
    cache.on('error', ({ code }) => errors.add(1, { 'error.type': code })),
  ]
  return () => {
    for (const unsubscribe of subscriptions) unsubscribe()
  }
}

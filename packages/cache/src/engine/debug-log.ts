import type { Events } from './events.js'

/** Under `NODE_DEBUG=wrap`, prints a line for each call, load and invalidation. Texts are quoted, to stay on that line. */
export function logIfAsked(events: Events): void {
  const log = globalThis.process?.getBuiltinModule?.('node:util')?.debuglog?.('wrap')
  if (!log?.enabled) return

  events.log = log
  for (const name of ['hit', 'miss', 'stale'] as const)
    events.on(name, ({ key, source }) => log('%s %s %j', name, source, key))
  events.on('bypass', ({ source, reason }) => log('bypass %s: %s', source, reason))
  events.on('load', ({ key, source, reason, duration, stored }) =>
    log('load %s %j: %s, %s ms, %s', source, key, reason, duration.toFixed(1), stored ? 'stored' : 'not stored'),
  )
  events.on('invalidate', ({ keys, tags, all }) => (all ? log('clear') : log('invalidate keys %j tags %j', keys, tags)))
}

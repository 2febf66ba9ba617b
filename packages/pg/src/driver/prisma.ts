import { setImmediate } from 'node:timers/promises'
import { type CurrentLoad, currentLoad } from '@wrap/cache'
import type { QueryArrayConfig } from 'pg'

interface Operation {
  args: unknown
  query(args: never): Promise<unknown>
}

const OUTSIDE_LOADS = {}
/** How many operations are on their way through the extension. */
const operations = new WeakMap<CurrentLoad | typeof OUTSIDE_LOADS, number>()

/**
 * Prisma sends the `findUnique` calls of one tick as one query, in the first caller's context, so the other callers'
 * loads would never see it. In a load, each operation gets a turn of the event loop to itself.
 */
export const prismaExtension = {
  name: '@wrap/pg',
  query: {
    async $allOperations({ args, query }: Operation): Promise<unknown> {
      const owner = currentLoad() ?? OUTSIDE_LOADS
      if (owner !== OUTSIDE_LOADS) await setImmediate()
      operations.set(owner, (operations.get(owner) ?? 0) + 1)
      try {
        return await query(args as never)
      } finally {
        operations.set(owner, (operations.get(owner) as number) - 1)
      }
    },
  },
}

/** Whether a query may be such a batch. Prisma's adapter is known by the options that it passes with each query. */
export function mayBePrismaBatch(config: string | object, load: CurrentLoad | undefined): boolean {
  if (typeof config === 'string' || !('name' in config && 'values' in config)) return false
  const { text, rowMode, types } = config as QueryArrayConfig
  return (
    rowMode === 'array' && !!types?.getTypeParser && /^SELECT "/.test(text) && !operations.get(load ?? OUTSIDE_LOADS)
  )
}

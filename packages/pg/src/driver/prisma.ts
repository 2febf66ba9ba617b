import { setImmediate } from 'node:timers/promises'
import { currentLoad } from '@wrap/cache'

interface Operation {
  args: unknown
  query(args: never): Promise<unknown>
}

/**
 * Prisma sends the `findUnique` calls of one tick as one query, in the first caller's context, so the other callers'
 * loads would never see it. In a load, each operation gets a turn of the event loop to itself.
 */
export const prismaExtension = {
  name: '@wrap/pg',
  query: {
    async $allOperations({ args, query }: Operation): Promise<unknown> {
      if (currentLoad()) await setImmediate()
      return query(args as never)
    },
  },
}

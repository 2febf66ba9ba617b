import type { Method, PathReader } from '@wrap/core'
import { settings } from '../settings.js'
import { NO_VALUES } from './key.js'
import type { Table } from './table.js'

/**
 * Puts a quick look-up in front of `general`, for a call whose key is one or two primitives. It builds no key, and only
 * ever finds what `general` has stored. It need not rule out objects, since none is a key of these shelves.
 */
export type Shortcut = (table: Table, general: Method) => Method

export const byArguments: Shortcut =
  (table, general) =>
  (...args) => {
    const found = args.length === 1 ? one(table, args[0]) : args.length === 2 ? two(table, args[0], args[1]) : undefined
    return table.isLive(found) ? table.use(found) : general(...args)
  }

export function byPaths(readers: readonly PathReader[]): Shortcut | undefined {
  if (readers.length > 2 || !readers.every(({ direct }) => direct)) return undefined
  const [first, second] = readers.map(({ direct }) => direct)
  const { position: firstAt = 0, property: firstProperty } = first ?? {}
  const { position: secondAt = 0, property: secondProperty } = second ?? {}

  if (second) {
    return (table, general) =>
      (...args) => {
        const found = two(table, read(args[firstAt], firstProperty), read(args[secondAt], secondProperty))
        return table.isLive(found) ? table.use(found) : general(...args)
      }
  }
  return (table, general) =>
    (...args) => {
      const found = one(table, first ? read(args[firstAt], firstProperty) : NO_VALUES)
      return table.isLive(found) ? table.use(found) : general(...args)
    }
}

function read(argument: unknown, property: string | undefined): unknown {
  try {
    return property === undefined ? argument : (argument as Record<string, unknown> | undefined)?.[property]
  } catch {
    // The general path will meet the same getter, and warn of it.
    return undefined
  }
}

function one(table: Table, value: unknown): unknown {
  return applies(value) ? table.get(value) : undefined
}

function two(table: Table, first: unknown, second: unknown): unknown {
  return applies(first) && applies(second) ? table.books?.pairs?.get(first)?.get(second) : undefined
}

/** `undefined` may stand for a default or a missing property, and a `Map` would take -0 for 0. */
function applies(value: unknown): boolean {
  return value !== undefined && !Object.is(value, -0) && settings.enabled && !settings.keySpecifier
}

import type { Entry } from '../engine/backend.js'
import type { Classes } from '../values/classes.js'
import { Snapshot } from '../values/snapshot.js'

/**
 * An entry in a store is the text `1|<token ids>|<slot>|<fresh until>|<form>|<JSON>`, or for `serialize: false` the
 * pair of that text without its JSON, and the value. Later releases must go on reading this: see docs/stored-format.md.
 */
const VERSION = 1

/**
 * How a record must start to be served. It repeats the slot, for stores that confuse keys, such as a database that
 * ignores case.
 */
export function headerOf(tokenIds: string, fittedSlot: string): string {
  return `${VERSION}|${tokenIds}|${fittedSlot}|`
}

export function writeRecord(header: string, { snapshot: { form, data }, freshUntil }: Entry): unknown {
  const start = `${header}${freshUntil}|${form}|`
  if (form !== 'raw') return start + JSON.stringify(data)
  // Stores turn `undefined` in a list into `null`.
  return data === undefined ? [start] : [start, data]
}

/** A record that is corrupt, of an unknown format, or under other tokens has no entry. */
export function readRecord(record: unknown, header: string, classes: Classes): Entry | undefined {
  const isPair = Array.isArray(record)
  const text: unknown = isPair ? record[0] : record
  if (typeof text !== 'string' || !text.startsWith(header)) return undefined

  const timeEnd = text.indexOf('|', header.length)
  const formEnd = text.indexOf('|', timeEnd + 1)
  const freshUntil = Number(text.slice(header.length, timeEnd))
  const form = text.slice(timeEnd + 1, formEnd)
  if (!(freshUntil > 0)) return undefined
  if (isPair) return form === 'raw' ? { snapshot: new Snapshot(form, record[1], classes), freshUntil } : undefined
  if (form !== 'json' && form !== 'marked') return undefined
  try {
    return { snapshot: new Snapshot(form, JSON.parse(text.slice(formEnd + 1)), classes), freshUntil }
  } catch {
    return undefined
  }
}

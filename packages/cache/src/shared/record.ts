import type { Entry } from '../engine/backend.js'
import type { Classes } from '../values/classes.js'
import { Snapshot } from '../values/snapshot.js'

/**
 * An entry in a store is the text `1|<token ids>|<slot>|<fresh until>|<form>|<cut off>|<JSON>`, or for
 * `serialize: false` the pair of that text without its JSON, and the value. The cut-off is empty unless a token will
 * expire before the entry does.
 * Later releases must go on reading this: see docs/stored-format.md.
 */
const VERSION = 1
const FIELDS = /([^|]+)\|(json|marked|raw)\|\d*\|/y

/**
 * How a record must start to be served. It repeats the slot, for stores that confuse keys, such as a database that
 * ignores case.
 */
export function headerOf(tokenIds: string, fittedSlot: string): string {
  return `${VERSION}|${tokenIds}|${fittedSlot}|`
}

export function writeRecord(header: string, { snapshot: { form, data }, freshUntil }: Entry, cutOff?: number): unknown {
  const start = `${header}${freshUntil}|${form}|${cutOff ?? ''}|`
  if (form !== 'raw') return start + JSON.stringify(data)
  // Stores turn `undefined` in a list into `null`.
  return data === undefined ? [start] : [start, data]
}

/** A record that is corrupt, of an unknown format, or under other tokens has no entry. */
export function readRecord(record: unknown, header: string, classes: Classes): Entry | undefined {
  const text = textOf(record)
  // Several times quicker than `startsWith`, for a text of this length.
  if (text.slice(0, header.length) !== header) return undefined
  FIELDS.lastIndex = header.length
  const [, time, form] = FIELDS.exec(text) ?? []
  const freshUntil = Number(time)
  if (!(freshUntil > 0) || Array.isArray(record) !== (form === 'raw')) return undefined
  try {
    const data = Array.isArray(record) ? record[1] : JSON.parse(text.slice(FIELDS.lastIndex))
    return { snapshot: new Snapshot(form as Snapshot['form'], data, classes), freshUntil }
  } catch {
    return undefined
  }
}

/** Whether a record has outlived one of its tokens. This only guides the lifetime of the next ones. */
export function wasCutShort(record: unknown): boolean {
  return Number(/\|(?:json|marked|raw)\|(\d+)\|/.exec(textOf(record).slice(0, 20_000))?.[1]) <= Date.now()
}

function textOf(record: unknown): string {
  const text = Array.isArray(record) ? record[0] : record
  return typeof text === 'string' ? text : ''
}

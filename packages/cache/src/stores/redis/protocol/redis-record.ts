import type { Entry } from '../../../engine/store.js'
import { ownCopy } from '../../../values/own-copy.js'
import type { Snapshot } from '../../../values/snapshot.js'
import type { Expected } from '../../remote/reader.js'
import type { ParsedRecord } from '../../remote/record.js'
import { ID_LENGTH } from '../../remote/store-keys.js'

// An entry on Redis is `4|<token ids>|<fresh until>|<form>|<dependencies>`, a line feed, and the result's JSON. The script
// adds the ids, since only it knows them all. A raw result, and any record of formats 1 to 3, is within Keyv's envelope.

const FORMAT = '4|'
const FIELDS = /\|([^|]+)\|(json|marked|raw|absent)\|/y

/** In Keyv's `{"value":…}`, a string that starts with a colon gets another, and a Buffer is base 64. */
const BINARY = ':base64:'
/** The space says that nothing in the value is escaped. */
const START_UNESCAPED = '{"value": '

/** What follows the ids. Throws if a raw result cannot be written. */
export function bodyOf({ snapshot: { form, data }, freshUntil }: Entry, dependencies: string): string {
  return `|${freshUntil}|${form}|${dependencies}\n${form === 'raw' ? pack([data].filter((value) => value !== undefined)) : JSON.stringify(data)}`
}

export function recordOf(ids: string, body: string): string {
  return FORMAT + ids + body
}

/** @param expected Is taken as it is if the record has the same dependencies. */
export function parseRedisRecord(record: string, expected: Expected | undefined): ParsedRecord | undefined {
  const idsEnd = record.indexOf('|', FORMAT.length)
  FIELDS.lastIndex = idsEnd
  const fields = record.startsWith(FORMAT) && idsEnd > 0 && FIELDS.exec(record)
  const lineEnd = record.indexOf('\n', idsEnd)
  if (!fields || lineEnd < 0 || !(Number(fields[1]) > 0)) return undefined
  const text = record.slice(FIELDS.lastIndex, lineEnd)
  const dependencies = !text ? undefined : text === expected?.text ? expected : dependenciesIn(ownCopy(text))
  const ownEnd = idsEnd - ID_LENGTH * (dependencies?.names.length ?? 0)
  if ((text && !dependencies) || ownEnd < FORMAT.length) return undefined
  const form = fields[2] as Snapshot['form']
  return {
    ownIds: record.slice(FORMAT.length, ownEnd),
    dependencyIds: record.slice(ownEnd, idsEnd),
    dependencies,
    freshUntil: Number(fields[1]),
    form,
    result: () =>
      form === 'raw' ? (unpack(record.slice(lineEnd + 1)) as unknown[])[0] : JSON.parse(record.slice(lineEnd + 1)),
  }
}

function dependenciesIn(text: string): Expected | undefined {
  try {
    const names: unknown[] = JSON.parse(text)
    return names.length && names.every((name) => typeof name === 'string') ? { names, text } : undefined
  } catch {
    return undefined
  }
}

export function pack(value: unknown): string {
  return JSON.stringify({ value }, escapeValue)
}

/** Anything that is absent or corrupt is `undefined`. */
export function unpack(text: unknown): unknown {
  if (typeof text !== 'string') return undefined
  try {
    return JSON.parse(text, text.startsWith(START_UNESCAPED) ? undefined : unescapeValue)?.value
  } catch {
    return undefined
  }
}

function escapeValue(this: Record<string, unknown>, key: string, value: unknown): unknown {
  const original = this[key]
  if (Buffer.isBuffer(original)) return BINARY + original.toString('base64')
  return typeof value === 'string' && value.startsWith(':') ? `:${value}` : value
}

function unescapeValue(_: string, value: unknown): unknown {
  if (typeof value !== 'string' || !value.startsWith(':')) return value
  return value.startsWith(BINARY) ? Buffer.from(value.slice(BINARY.length), 'base64') : value.slice(1)
}

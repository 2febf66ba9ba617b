import type { Entry } from '../engine/backend.js'
import type { Basis } from '../engine/basis.js'
import { isBeyond, sameItems } from '../keys/key.js'
import type { Classes } from '../values/classes.js'
import { areEntries } from '../values/kinds.js'
import { Snapshot } from '../values/snapshot.js'
import { ID_LENGTH } from './random-id.js'
import { idOf, idsOf } from './token.js'

/**
 * An entry in a store starts with the head `<format>|<token ids>|<slot>|<fresh until>|<form>|<cut off>|`. The cut-off is
 * empty unless a token will expire before the entry does. The slot is repeated for stores that confuse keys, such as a
 * database that ignores case. Later releases must go on reading each format: see docs/internals/stored-format.md.
 */
const FORMAT = {
  /** The head and the result's JSON in one text. For `serialize: false`, the pair of the head and the value. */
  plain: '1',
  /** The same, with a line after the head that gives the token ids of the entry's dependencies by name. */
  withDependencies: '2',
  /** `{ head, dependencies, result }`, so that a store which holds JSON need not escape and parse it twice. */
  nested: '3',
} as const
/** A shorter result gains little by being nested, and in format 1 every release can serve it. */
const SHORTEST_NESTED = 1000
const IDS_START = '1|'.length
const FIELDS = /([^|]+)\|(json|marked|raw|absent)\|\d*\|/y
const EACH_ID = new RegExp(`.{${ID_LENGTH}}`, 'gs')

export type TokenIds = readonly (readonly [name: string, id: string])[]

export interface ParsedRecord {
  readonly entry: Entry
  /** The entry must not be served until these have been checked. */
  readonly dependencies: TokenIds | undefined
}

interface Nested {
  readonly head: string
  readonly dependencies?: TokenIds
  readonly result: unknown
}

/** A record that is JSON already, and is read back as the value that this stands for. */
export class JsonRecord {
  constructor(readonly json: string) {}
}

export function writeRecord(fittedSlot: string, entry: Entry, cutOff: number | undefined, mayNest: boolean): unknown {
  const { snapshot, freshUntil, basis } = entry
  const { form, data } = snapshot
  const fields = `|${idsOf(basis.tokens)}|${fittedSlot}|${freshUntil}|${form}|${cutOff ?? ''}|`
  const ids = dependenciesOf(basis)
  // Stores turn `undefined` in a list into `null`.
  if (form === 'raw') return data === undefined ? [startOfText(fields, ids)] : [startOfText(fields, ids), data]

  const result = JSON.stringify(data)
  if (!mayNest || (!ids.length && result.length < SHORTEST_NESTED)) return startOfText(fields, ids) + result
  const head = JSON.stringify(FORMAT.nested + fields)
  return new JsonRecord(`{"head":${head},"dependencies":${JSON.stringify(ids)},"result":${result}}`)
}

function dependenciesOf({ key, discovered }: Basis): TokenIds {
  if (!discovered.size) return []
  const ids = discovered.names().map((name, place) => [name, idOf(discovered.tokenAt(place) as string)] as const)
  const isDependency = isBeyond(key)
  return ids.filter(([name]) => isDependency(name))
}

function startOfText(fields: string, ids: TokenIds): string {
  if (!ids.length) return FORMAT.plain + fields
  return `${FORMAT.withDependencies}${fields}${JSON.stringify(Object.fromEntries(ids))}\n`
}

/** A record that is corrupt, of an unknown format, or under other tokens than the call's gives nothing. */
export function readRecord(
  record: unknown,
  fittedSlot: string,
  basis: Basis,
  classes: Classes,
): ParsedRecord | undefined {
  const text = textOf(record)
  const format = text[0]
  const header = `${format}|${idsOf(basis.tokens)}|${fittedSlot}|`
  // Several times quicker than `startsWith`, for a text of this length.
  const start = text.slice(0, header.length)
  if (start !== header && !differsOnlyInOrder(start, header, basis.tokens.length)) return undefined

  FIELDS.lastIndex = header.length
  const fields = FIELDS.exec(text)
  const freshUntil = Number(fields?.[1])
  const form = fields?.[2] as Snapshot['form']
  if (!(freshUntil > 0) || Array.isArray(record) !== (form === 'raw')) return undefined
  try {
    const { dependencies, result } =
      format === FORMAT.nested ? readNested(record) : readText(record, text, FIELDS.lastIndex)
    return { entry: { snapshot: new Snapshot(form, result, classes), freshUntil, basis }, dependencies }
  } catch {
    return undefined
  }
}

interface Body {
  readonly dependencies: TokenIds | undefined
  readonly result: unknown
}

/** These two throw unless the record is whole. Without its dependencies, an entry would be served when it must not be. */
function readNested(record: unknown): Body {
  const { dependencies, result } = record as Nested
  if (result === undefined || !areEntries(dependencies)) throw new SyntaxError('The record lacks a part')
  if (dependencies.some(([name]) => typeof name !== 'string')) throw new SyntaxError('A dependency has no name')
  return { dependencies: dependencies.length ? dependencies : undefined, result }
}

function readText(record: unknown, text: string, headEnd: number): Body {
  const hasDependencies = text[0] === FORMAT.withDependencies && text.startsWith('{"', headEnd)
  if (!hasDependencies && text[0] !== FORMAT.plain) throw new SyntaxError('The record is of no known format')
  const resultStart = hasDependencies ? text.indexOf('\n', headEnd) + 1 : headEnd
  return {
    dependencies: hasDependencies ? Object.entries<string>(JSON.parse(text.slice(headEnd, resultStart))) : undefined,
    result: Array.isArray(record) ? record[1] : JSON.parse(text.slice(resultStart)),
  }
}

/** The ids in a header are in the order of the writer's tags, which need not be the reader's. */
function differsOnlyInOrder(stored: string, header: string, tokenCount: number): boolean {
  const idsEnd = IDS_START + tokenCount * ID_LENGTH
  const idsIn = (text: string): string[] => text.slice(IDS_START, idsEnd).match(EACH_ID) ?? []
  const restOf = (text: string): string => text.slice(0, IDS_START) + text.slice(idsEnd)
  return restOf(stored) === restOf(header) && sameItems(idsIn(stored), idsIn(header))
}

/** Those of the tokens that its writer had from the start. */
export function tokenIdsOf(record: unknown): string[] {
  const text = textOf(record)
  return text.slice(IDS_START, text.indexOf('|', IDS_START)).match(EACH_ID) ?? []
}

/** Whether a record has outlived one of its tokens. This only guides the lifetime of the next ones. */
export function wasCutShort(record: unknown): boolean {
  return Number(/\|(?:json|marked|raw|absent)\|(\d+)\|/.exec(textOf(record).slice(0, 20_000))?.[1]) <= Date.now()
}

function textOf(record: unknown): string {
  if (typeof record === 'string') return record
  const text = Array.isArray(record) ? record[0] : (record as Nested | undefined)?.head
  return typeof text === 'string' ? text : ''
}

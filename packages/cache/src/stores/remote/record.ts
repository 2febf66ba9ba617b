import type { Tokens } from '../../engine/basis.js'
import type { Entry } from '../../engine/store.js'
import { namesOfKey } from '../../keys/key.js'
import type { Classes } from '../../values/classes.js'
import { areEntries } from '../../values/kinds.js'
import { Snapshot } from '../../values/snapshot.js'
import { ID_LENGTH } from './store-keys.js'

// An entry in a store. Later releases must go on reading each format: see docs/internals/stored-format.md.

const FORMAT = {
  /** A head and the result's JSON in one text. For `serialize: false`, the pair of the head and the value. */
  plain: '1',
  /** The same, with a line after the head that gives the token ids of the entry's dependencies by name. */
  withDependencies: '2',
  /** `{ head, dependencies, result }`. It is only read. */
  nested: '3',
} as const

const IDS_START = '1|'.length
const FIELDS = /([^|]+)\|(json|marked|raw|absent)\|\d*\|/y
const EACH_ID = new RegExp(`.{${ID_LENGTH}}`, 'gs')
/** On Redis, a token that an earlier release made is within this. */
const ENVELOPE = '{"value":"'

export interface ParsedRecord {
  /** Those of the key's own tokens, run together, and those of its dependencies. */
  readonly ownIds: string
  readonly dependencyIds: string
  readonly dependencies: { readonly names: readonly string[]; readonly text?: string | undefined } | undefined
  readonly freshUntil: number
  readonly form: Snapshot['form']
  /** Throws if it is corrupt. A dead entry's result is never parsed. */
  result(): unknown
}

export function snapshotOf(parsed: ParsedRecord, classes: Classes): Snapshot | undefined {
  try {
    return new Snapshot(parsed.form, parsed.result(), classes)
  } catch {
    return undefined
  }
}

/** Runs their ids together. What is no token cannot pass for one here, since an id is random. */
export function idsOf(tokens: Tokens): string {
  let ids = ''
  for (const token of tokens) {
    if (token === undefined) ids += '?'
    else if (token.length === ID_LENGTH) ids += token
    else ids += token[0] === '{' ? token.slice(ENVELOPE.length, ENVELOPE.length + ID_LENGTH) : token.slice(0, ID_LENGTH)
  }
  return ids
}

/** The names whose tokens are not among a record's, if there are any. Its writer may have had its tags in another order. */
export function changedAmong(names: readonly string[], tokens: Tokens, ids: string): string[] | undefined {
  if (idsOf(tokens) === ids) return undefined
  const stored = new Set(ids.match(EACH_ID))
  const changed = names.filter((_, place) => !stored.has(idsOf([tokens[place]])))
  return changed.length ? changed : undefined
}

/**
 * For a Keyv. Its head is `<format>|<token ids>|<slot>|<fresh until>|<form>|<cut off>|`. The slot is repeated for stores
 * that confuse keys, such as a database that ignores case.
 *
 * @param tokens By name, with the key's own first.
 * @param cutOff Given if a token will expire before the entry does.
 */
export function writeKeyvRecord(
  slot: string,
  { key, snapshot, freshUntil }: Entry,
  tokens: readonly (readonly [string, string])[],
  cutOff: number | undefined,
): unknown {
  const { form, data } = snapshot
  const ids = tokens.map(([name, token]) => [name, idsOf([token])] as const)
  const dependencies = ids.splice(namesOfKey(key).length)
  const fields = `|${ids.map(([, id]) => id).join('')}|${slot}|${freshUntil}|${form}|${cutOff ?? ''}|`
  const head = dependencies.length
    ? `${FORMAT.withDependencies}${fields}${JSON.stringify(Object.fromEntries(dependencies))}\n`
    : FORMAT.plain + fields
  // Stores turn `undefined` in a list into `null`.
  if (form === 'raw') return data === undefined ? [head] : [head, data]
  return head + JSON.stringify(data)
}

/** Reads formats 1 to 3. Without its dependencies an entry would be served when it must not be, so all must be whole. */
export function parseKeyvRecord(record: unknown, slot: string): ParsedRecord | undefined {
  const text = headOf(record)
  const idsEnd = text.indexOf('|', IDS_START)
  const fieldsStart = idsEnd + slot.length + 2
  if (text[1] !== '|' || text.slice(idsEnd, fieldsStart) !== `|${slot}|`) return undefined
  FIELDS.lastIndex = fieldsStart
  const fields = FIELDS.exec(text)
  const [freshUntil, form] = [Number(fields?.[1]), fields?.[2] as Snapshot['form']]
  if (!(freshUntil > 0) || Array.isArray(record) !== (form === 'raw')) return undefined
  const [pairs, result] = bodyOf(record, text, FIELDS.lastIndex) ?? []
  if (
    !result ||
    !areEntries(pairs) ||
    !pairs.every(([name, id]) => typeof name === 'string' && typeof id === 'string' && id.length === ID_LENGTH)
  )
    return undefined
  const dependencies = pairs.length ? { names: pairs.map(([name]) => name as string) } : undefined
  const [ownIds, dependencyIds] = [text.slice(IDS_START, idsEnd), pairs.map(([, id]) => id).join('')]
  return { ownIds, dependencyIds, dependencies, freshUntil, form, result }
}

function bodyOf(record: unknown, text: string, headEnd: number): [pairs: unknown, result: () => unknown] | undefined {
  if (text[0] === FORMAT.nested) {
    const { dependencies, result } = record as { dependencies?: unknown; result?: unknown }
    return result === undefined ? undefined : [dependencies, () => result]
  }
  const resultFrom = (start: number) => () => (Array.isArray(record) ? record[1] : JSON.parse(text.slice(start)))
  if (text[0] === FORMAT.plain) return [[], resultFrom(headEnd)]
  if (text[0] !== FORMAT.withDependencies || !text.startsWith('{"', headEnd)) return undefined
  const lineEnd = text.indexOf('\n', headEnd) + 1
  try {
    return [Object.entries(JSON.parse(text.slice(headEnd, lineEnd))), resultFrom(lineEnd)]
  } catch {
    return undefined
  }
}

/** Whether a record has outlived one of its tokens. This only guides the lifetime of the next ones. */
export function wasCutShort(record: unknown): boolean {
  return Number(/\|(?:json|marked|raw|absent)\|(\d+)\|/.exec(headOf(record).slice(0, 20_000))?.[1]) <= Date.now()
}

function headOf(record: unknown): string {
  if (typeof record === 'string') return record
  const text = Array.isArray(record) ? record[0] : (record as { head?: unknown } | undefined)?.head
  return typeof text === 'string' ? text : ''
}

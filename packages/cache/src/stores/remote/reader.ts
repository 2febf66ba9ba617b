import { type Basis, basisOf, NONE, type Tokens } from '../../engine/basis.js'
import type { Events } from '../../engine/events.js'
import type { Entry, Reading } from '../../engine/store.js'
import { type Key, namesOfKey, slotOf } from '../../keys/key.js'
import { ForgetfulMap } from '../../keys/maps.js'
import { nextMoment } from '../../scheduling/time.js'
import type { Classes } from '../../values/classes.js'
import { storeError } from './health.js'
import type { Invalidations } from './invalidations.js'
import { answered, type Job, type KeyGroup } from './queue.js'
import { changedAmong, idsOf, type ParsedRecord, snapshotOf } from './record.js'
import { fit, fitAll, ID_LENGTH, type StoreKeys } from './store-keys.js'

const WEIGHT_OF_EXPECTED = 8_000_000
/** What a name costs besides its text. */
const OVERHEAD = 100

/** The dependencies of an entry. */
export interface Expected {
  readonly names: readonly string[]
  /** The names as a record has them, and as store keys do. Each spares work on the next read. */
  readonly text?: string | undefined
  fitted?: readonly string[] | undefined
}

/** What a store holds for one key. Only the reader and a local tier change it, before the engine has it. */
export class RemoteReading implements Reading {
  entry: Entry | undefined
  isExclusive = false
  hasFailed = false
  /** What the store has under the key's own names. Absent if it could not be asked, or is owed their invalidation. */
  tokens: Tokens | undefined
  /** What the entry is expected to depend on, until its record has said what it does. And what the store has for those. */
  expected: Expected | undefined
  expectedTokens: Tokens | undefined
  /** The entry as it is stored, even if its tokens are gone. */
  record: unknown
  /** The same, if its key's own tokens are in place. */
  parsed: ParsedRecord | undefined
  /** Those of its names that are known to have been invalidated. */
  invalidated: readonly string[] | undefined
  #slot: string | undefined

  /** @param asked When the store was asked. The keys of one read have this in common. */
  constructor(
    readonly key: Key,
    readonly asked: { readonly at: number; readonly moment: number },
  ) {}

  /** The entry's name, as a part of store keys and of its record. */
  get slot(): string {
    this.#slot ??= fit(slotOf(this.key))
    return this.#slot
  }

  fate(): readonly string[] | undefined {
    return this.invalidated
  }
}

/** What these reads saw of the names that their entries were expected to depend on. */
export function expectedTokensOf(readings: readonly RemoteReading[]): Map<string | undefined, string | undefined> {
  const seen = new Map<string | undefined, string | undefined>()
  for (const { expected, expectedTokens = NONE } of readings)
    for (const [place, token] of expectedTokens.entries()) seen.set(expected?.names[place], token)
  return seen
}

/** The half of a shared store that reads entries, and keeps back those whose tokens are not all in place. */
export abstract class EntryReader {
  abstract readonly invalidations: Invalidations
  /** On Redis, each read also brings the journal's position. One that spans the loss of a master is made again. */
  readonly link?: { readonly headKey: string; readonly restarts: { losses: number }; notePosition(head: unknown): void }
  /**
   * By slot, what each entry last depended on, so that a read asks for all of its tokens at once. It is a guess: a wrong or
   * forgotten one costs a round trip or a miss.
   */
  readonly expected = new ForgetfulMap<Expected>(
    WEIGHT_OF_EXPECTED,
    ({ names, text = names.join() }) => 3 * text.length + OVERHEAD * names.length,
  )
  /** Batches are bounded by what entries have weighed lately, since their own size is not known beforehand. */
  protected weightOfEntry = 1

  constructor(
    readonly keys: StoreKeys,
    protected readonly classes: Classes,
    readonly events: Events,
  ) {}

  /** Reads records along with the others of their tick. The `reply` of one that is absent is `undefined`. */
  protected abstract fetch(groups: readonly KeyGroup[]): readonly Job[]
  /** A record that is corrupt, or of an unknown format, gives nothing. */
  protected abstract parse(record: unknown, of: Pick<RemoteReading, 'slot' | 'expected'>): ParsedRecord | undefined
  /** Present where a call's second read has a time limit of its own. */
  protected waitForMore?(fetches: readonly Job[], askedAt: number): Promise<void>

  /** Gives these records as they are stored. Rejects if the store fails. */
  async get(keys: readonly string[], prefix = ''): Promise<unknown[]> {
    const fetches = this.fetch([{ prefix, keys, weight: 1 }])
    await answered(fetches)
    const failed = fetches.find(({ isAnswered }) => !isAnswered)
    if (failed) throw storeError(failed.failure ?? 'it has been failing, or the cache is closed')
    return fetches.map(({ reply }) => reply)
  }

  /** One round trip, and a second for entries with dependencies that this process did not expect. */
  protected async readEntries(keys: readonly Key[]): Promise<RemoteReading[]> {
    const { link, invalidations } = this
    const asked = { at: performance.now(), moment: nextMoment() }
    const losses = link?.restarts.losses
    const readings: RemoteReading[] = []
    const groups: KeyGroup[] = []
    for (const key of keys) {
      const reading = new RemoteReading(key, asked)
      const { slot } = reading
      const names = namesOfKey(key)
      readings.push(reading)
      // What is owed is asked before the read, since the retry may land between that and its answer.
      if (invalidations.owesAny) reading.invalidated = invalidations.owedAmong(names)
      reading.hasFailed = !!reading.invalidated
      if (reading.hasFailed) continue
      groups.push({ prefix: this.keys.entryPrefix, keys: [slot], weight: this.weightOfEntry })
      groups.push({ prefix: this.keys.tokenPrefix, keys: fitAll(names) })
      const expected = this.expected.isEmpty ? undefined : this.expected.get(slot)
      if (expected) expected.fitted ??= fitAll(expected.names)
      if (expected?.fitted) groups.push({ prefix: this.keys.tokenPrefix, keys: expected.fitted })
      reading.expected = expected
    }
    if (!groups.length) return readings
    if (link) groups.push({ prefix: '', keys: [link.headKey] })
    let fetches = this.fetch(groups)
    if (invalidations.owesAny) fetches = invalidations.withoutOwed(fetches)
    await answered(fetches)
    if (fetches.at(-1)?.isAnswered) link?.notePosition(fetches.at(-1)?.reply)

    let next = 0
    const unexpected: RemoteReading[] = []
    for (const reading of readings) {
      if (!reading.hasFailed) next = this.#parse(reading, fetches, next)
      if (reading.parsed?.dependencies && reading.parsed.dependencies !== reading.expected) unexpected.push(reading)
    }
    if (unexpected.length) await this.#readUnexpected(unexpected, asked.at)
    if (link && link.restarts.losses !== losses) return this.readEntries(keys)
    for (const reading of readings) if (reading.parsed) this.#check(reading, reading.parsed)
    return readings
  }

  /**
   * What the store has under these names, by a read that is sent after this call. Gives nothing if the store fails.
   *
   * @param askedAt Given for a call's second read.
   */
  protected async readTokens(names: readonly string[], askedAt?: number): Promise<Tokens | undefined> {
    const fetches = this.invalidations.withoutOwed(this.fetch([{ prefix: this.keys.tokenPrefix, keys: fitAll(names) }]))
    await (askedAt !== undefined && this.waitForMore ? this.waitForMore(fetches, askedAt) : answered(fetches))
    return this.#tokensIn(fetches, 0, fetches.length)
  }

  /** Takes a key's replies, checks its own tokens, and says where the next key's start. */
  #parse(reading: RemoteReading, fetches: readonly Job[], start: number): number {
    const { key, expected } = reading
    const names = key.names as readonly string[]
    const record = fetches[start] as Job
    const ownEnd = start + 1 + names.length
    const end = ownEnd + (expected?.names.length ?? 0)
    const tokens = record.isAnswered ? this.#tokensIn(fetches, start + 1, ownEnd) : undefined
    reading.tokens = tokens
    reading.hasFailed = !tokens
    reading.record = record.reply
    if (expected) reading.expectedTokens = this.#tokensIn(fetches, ownEnd, end)
    const parsed = tokens && record.reply !== undefined && this.parse(record.reply, reading)
    if (!parsed || parsed.ownIds.length !== ID_LENGTH * names.length) return end
    reading.invalidated = changedAmong(names, tokens, parsed.ownIds)
    if (!reading.invalidated) reading.parsed = parsed
    return end
  }

  async #readUnexpected(readings: readonly RemoteReading[], askedAt: number): Promise<void> {
    const known = expectedTokensOf(readings)
    const all = readings.flatMap(({ parsed }) => parsed?.dependencies?.names ?? NONE)
    const unread = [...new Set(all)].filter((name) => !known.has(name))
    const tokens = unread.length ? await this.readTokens(unread, askedAt) : NONE
    for (const [place, name] of unread.entries()) known.set(name, tokens?.[place])
    for (const reading of readings) {
      const dependencies = reading.parsed?.dependencies as Expected
      // A dead entry's names may be older than those of a load that was not stored.
      if (!reading.expected) this.expected.set(reading.slot, dependencies)
      reading.expected = dependencies
      reading.expectedTokens = tokens && dependencies.names.map((name) => known.get(name))
    }
  }

  #check(reading: RemoteReading, parsed: ParsedRecord): void {
    const { key, tokens, expectedTokens } = reading
    const { dependencies, freshUntil } = parsed
    if (dependencies && !expectedTokens) {
      reading.tokens = undefined
      reading.hasFailed = true
      return
    }
    let parts: readonly Basis[] = NONE
    if (dependencies && expectedTokens) {
      reading.invalidated = changedAmong(dependencies.names, expectedTokens, parsed.dependencyIds)
      if (reading.invalidated) return
      parts = [basisOf(dependencies.names, expectedTokens, undefined)]
      if (this.expected.get(reading.slot) !== dependencies) this.expected.set(reading.slot, dependencies)
    } else if (reading.expected) this.expected.delete(reading.slot)
    const snapshot = snapshotOf(parsed, this.classes)
    if (!snapshot) return
    reading.entry = { key, snapshot, freshUntil, basis: basisOf(key.names as string[], tokens, undefined, parts) }
    reading.isExclusive = typeof reading.record === 'string'
  }

  /** On Redis a token is just its id, whatever is stored with that. */
  #tokensIn(fetches: readonly Job[], start: number, end: number): Tokens | undefined {
    const tokens: (string | undefined)[] = []
    for (let place = start; place < end; place++) {
      const { isAnswered, reply } = fetches[place] as Job
      if (!isAnswered) return undefined
      if (typeof reply !== 'string') tokens.push(undefined)
      else tokens.push(this.link && reply.length !== ID_LENGTH ? idsOf([reply]) : reply)
    }
    return tokens
  }
}

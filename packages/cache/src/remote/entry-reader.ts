import type { Entry, Reading } from '../engine/backend.js'
import type { Tokens } from '../engine/basis.js'
import { NO_TOKENS, TokenList } from '../engine/token-list.js'
import { distinct, type Key, slotOf } from '../keys/key.js'
import { nextMoment } from '../scheduling/moment.js'
import type { Classes } from '../values/classes.js'
import { answered } from './batcher.js'
import type { ExpectedNames } from './expected-names.js'
import type { Fetch, Fetches, OfSlot } from './fetches.js'
import type { Invalidations } from './invalidations.js'
import { readRecord, type TokenIds } from './record.js'
import { fit, type StoreKeys } from './store-keys.js'
import { hasId } from './token.js'

/** When the store was asked for some keys. */
export class Asking {
  readonly at = performance.now()
  readonly moment = nextMoment()
}

/** What a store holds for one key. */
export class RemoteReading implements Reading {
  entry: Entry | undefined
  exclusive = false
  mayHaveRival = false
  tokens: Tokens | undefined
  /** The entry as it is stored, even if its tokens are gone. */
  record: Fetch | undefined
  /** What the store has under the names that earlier loads of the entry discovered. */
  expected = NO_TOKENS
  /** In a local tier that is live: where its recent news stood when it asked. */
  heardUpTo: number | undefined
  #slot: string | undefined

  constructor(
    readonly key: Key,
    readonly asked: Asking,
  ) {}

  /** The entry's name, as a part of store keys and of its record. */
  get slot(): string {
    this.#slot ??= fit(slotOf(this.key))
    return this.#slot
  }
}

/** What a backend gives its reader. */
export interface ReadAccess {
  readonly keys: StoreKeys
  readonly classes: Classes
  readonly invalidations: Invalidations
  readonly expectedNames: ExpectedNames
  readonly fetches: Fetches
  /** How often the store has been found to have lost writes. */
  readonly losses: number
  /** Waits for a call's second read. */
  waitForMore(fetches: readonly Fetch[], askedAt: number): Promise<unknown> | undefined
}

/** The reads for one key. */
interface Asked {
  readonly reading: RemoteReading
  readonly ofSlot: OfSlot
  readonly tokens: readonly Fetch[]
  dependencies: OfDependencies | undefined
}

/** The reads for what an entry depends on, or is expected to. A token whose invalidation this process owes has none. */
interface OfDependencies {
  readonly names: readonly string[]
  readonly tokens: readonly (Fetch | undefined)[]
  /** Set once the record has been parsed, if its entry has any. */
  unchecked?: { readonly entry: Entry; readonly ids: TokenIds }
}

/** Reads entries from a store, and keeps back those whose tokens are not all in place. */
export class EntryReader {
  constructor(private readonly access: ReadAccess) {}

  /** One round trip, and a second for entries with dependencies that this process did not expect. */
  async read(keys: readonly Key[]): Promise<RemoteReading[]> {
    const { losses } = this.access
    const asking = new Asking()
    const readings = keys.map((key) => new RemoteReading(key, asking))
    const first: Fetch[] = []
    const asked: Asked[] = []
    // What is owed is asked before the read, since the retry may land between that and its answer.
    for (const reading of readings)
      if (!this.access.invalidations.covers(reading.key)) asked.push(this.#ask(reading, first))
    await answered(first)

    const second: Fetch[] = []
    for (const each of asked) this.#parse(each, second)
    if (second.length) await this.access.waitForMore(second, asking.at)
    if (this.access.losses !== losses) return this.read(keys)
    for (const { reading, dependencies } of asked)
      if (dependencies && reading.tokens) this.#check(reading, dependencies)
    return readings
  }

  /** What the store has under these names, by a read that is sent after this call. Gives nothing if the store fails. */
  async readTokens(names: readonly string[]): Promise<Tokens | undefined> {
    const { losses } = this.access
    const all: Fetch[] = []
    const fetches = names.map((name) => this.#fetchToken(this.access.keys.token(name), all))
    await answered(all)
    return this.access.losses === losses ? repliesTo(fetches) : undefined
  }

  #ask(reading: RemoteReading, all: Fetch[]): Asked {
    const { fetches, expectedNames } = this.access
    const { key, slot } = reading
    const ofAll = fetches.ofAll()
    const ofSlot = fetches.ofSlot(slot, key.text)
    const tokens = [ofAll, ofSlot.token]
    for (const tag of distinct(key.tags)) tokens.push(fetches.ofTag(tag))
    for (const token of tokens) all.push(token)
    all.push(ofSlot.record)
    const expected = expectedNames.get(slot)
    const dependencies = expected && {
      names: expected.names,
      tokens: expected.tokenKeys.map((tokenKey) => this.#fetchToken(tokenKey, all)),
    }
    return { reading, ofSlot, tokens, dependencies }
  }

  #fetchToken(tokenKey: string, all: Fetch[]): Fetch | undefined {
    if (this.access.invalidations.owes(tokenKey)) return undefined
    const fetch = this.access.fetches.of(tokenKey)
    all.push(fetch)
    return fetch
  }

  #parse(asked: Asked, second: Fetch[]): void {
    const { reading, ofSlot } = asked
    const { key, slot } = reading
    const { record } = ofSlot
    const tokens = record.isAnswered ? repliesTo(asked.tokens) : undefined
    reading.record = record
    reading.tokens = tokens
    if (!tokens || record.reply === undefined) return

    const parsed = readRecord(record.reply, slot, { key, tokens, discovered: NO_TOKENS }, this.access.classes)
    reading.mayHaveRival = !parsed
    reading.exclusive = typeof record.reply === 'string' || !ofSlot.isShared
    const ids = parsed?.dependencies
    if (!ids) {
      reading.entry = parsed?.entry
      return
    }
    asked.dependencies = this.#withTheRest(asked.dependencies, ids, slot, second)
    asked.dependencies.unchecked = { entry: parsed.entry, ids }
  }

  /** Adds the dependencies in a record that were not expected. */
  #withTheRest(expected: OfDependencies | undefined, ids: TokenIds, slot: string, second: Fetch[]): OfDependencies {
    if (expected && ids.every(([name], place) => name === expected.names[place])) return expected
    const { names = [], tokens = [] } = expected ?? {}
    const known = new Set(names)
    const unread = ids.map(([name]) => name).filter((name) => !known.has(name))
    if (!expected) this.access.expectedNames.set(slot, unread)
    const more = unread.map((name) => this.#fetchToken(this.access.keys.token(name), second))
    return { names: names.concat(unread), tokens: tokens.concat(more) }
  }

  #check(reading: RemoteReading, { names, tokens: fetches, unchecked }: OfDependencies): void {
    const tokens = repliesTo(fetches)
    if (tokens) reading.expected = new TokenList([...names], tokens)
    else if (unchecked) reading.tokens = undefined
    const discovered = tokens && unchecked && matchTokens(unchecked.ids, reading.expected)
    if (!discovered) return

    const { snapshot, freshUntil, basis } = unchecked.entry
    reading.entry = { snapshot, freshUntil, basis: { key: basis.key, tokens: basis.tokens, discovered } }
    // Only from a live entry: a dead one's names may be older than those of a load that was not stored.
    if (discovered !== reading.expected) this.access.expectedNames.set(reading.slot, discovered.names())
  }
}

function repliesTo(fetches: readonly (Fetch | undefined)[]): unknown[] | undefined {
  const replies: unknown[] = []
  for (const fetch of fetches) {
    if (fetch && !fetch.isAnswered) return undefined
    replies.push(fetch?.reply)
  }
  return replies
}

/** The tokens that a record names, if they are all among those that were found. */
function matchTokens(ids: TokenIds, found: TokenList): TokenList | undefined {
  const tokens = ids.map(([name], place) => found.get(name, place))
  if (!ids.every(([, id], place) => hasId(tokens[place], id))) return undefined
  const isAll = ids.length === found.size && tokens.every((token, place) => token === found.tokenAt(place))
  return isAll
    ? found
    : new TokenList(
        ids.map(([name]) => name),
        tokens,
      )
}

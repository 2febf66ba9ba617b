import type { Entry, Reading } from '../engine/backend.js'
import type { Tokens } from '../engine/basis.js'
import { NO_TOKENS, TokenList } from '../engine/token-list.js'
import { type Key, slotOf, tokensOfKey } from '../keys/key.js'
import { nextMoment } from '../scheduling/moment.js'
import type { Classes } from '../values/classes.js'
import { answered, type Batcher, Job } from './batcher.js'
import type { ExpectedNames } from './expected-names.js'
import type { Invalidations } from './invalidations.js'
import { readRecord, type TokenIds } from './record.js'
import { fit, type StoreKeys } from './store-keys.js'
import { hasId } from './token.js'

/** The read of one record. Its `reply` is `undefined` if the record is absent or cannot be read. */
export class Fetch extends Job {
  /** Set when several calls have asked for it, and so get the same object. */
  isShared = false
  /** The record as the store sent it, where that is text. */
  text: unknown
}

/** Reads a record along with the others of its tick. */
export function fetchWith(batcher: Batcher<Fetch>, storeKey: string): Fetch {
  const shared = batcher.find(storeKey)
  if (shared) shared.isShared = true
  return shared ?? batcher.add(new Fetch(storeKey), storeKey)
}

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
  fetch(storeKey: string): Fetch
  /** Waits for a call's second read. */
  waitForMore(fetches: readonly Fetch[], askedAt: number): Promise<unknown> | undefined
}

/** The fetches for one key. A token whose invalidation this process still owes has none. */
interface Asked {
  readonly reading: RemoteReading
  readonly tokens: readonly (Fetch | undefined)[]
  /** Those of dependencies. */
  names: readonly string[]
  ofNames: readonly (Fetch | undefined)[]
  /** Set once the record has been parsed, if its entry has dependencies. */
  unchecked?: { readonly entry: Entry; readonly ids: TokenIds }
}

/** Reads entries from a store, and keeps back those whose tokens are not all in place. */
export class EntryReader {
  constructor(private readonly access: ReadAccess) {}

  /** One round trip, and a second for entries with dependencies that this process did not expect. */
  async read(keys: readonly Key[]): Promise<RemoteReading[]> {
    const asking = new Asking()
    const first: Fetch[] = []
    const asked = keys.map((key) => this.#ask(new RemoteReading(key, asking), first))
    await answered(first)

    const second: Fetch[] = []
    for (const each of asked) this.#parse(each, second)
    if (second.length) await this.access.waitForMore(second, asking.at)
    return asked.map((each) => this.#check(each))
  }

  /** What the store has under these names, by a read that is sent after this call. Gives nothing if the store fails. */
  async readTokens(names: readonly string[]): Promise<Tokens | undefined> {
    const all: Fetch[] = []
    const fetches = names.map((name) => this.#fetchToken(this.access.keys.token(name), all))
    await answered(all)
    return repliesTo(fetches)
  }

  #ask(reading: RemoteReading, all: Fetch[]): Asked {
    const { keys, expectedNames, invalidations } = this.access
    const ofOwn = tokensOfKey(reading.key).map((name) => keys.token(name))
    if (ofOwn.some((tokenKey) => invalidations.owes(tokenKey))) return { reading, tokens: [], names: [], ofNames: [] }
    // What all keys of a batch share goes first.
    const tokens = [this.#fetchToken(ofOwn[0] as string, all)]
    reading.record = this.access.fetch(keys.entry(reading.slot))
    all.push(reading.record)
    for (let place = 1; place < ofOwn.length; place++) tokens.push(this.#fetchToken(ofOwn[place] as string, all))
    const { names = [], tokenKeys = [] } = expectedNames.get(reading.slot) ?? {}
    return { reading, tokens, names, ofNames: tokenKeys.map((tokenKey) => this.#fetchToken(tokenKey, all)) }
  }

  /** What is owed is asked before the read, since the retry may land between that and its answer. */
  #fetchToken(tokenKey: string, all: Fetch[]): Fetch | undefined {
    if (this.access.invalidations.owes(tokenKey)) return undefined
    const fetch = this.access.fetch(tokenKey)
    all.push(fetch)
    return fetch
  }

  #parse(asked: Asked, second: Fetch[]): void {
    const { reading } = asked
    const { key, slot, record } = reading
    const tokens = record?.isAnswered ? repliesTo(asked.tokens) : undefined
    if (!record || !tokens) return
    reading.tokens = tokens
    if (record.reply === undefined) return

    const parsed = readRecord(record.reply, slot, { key, tokens, discovered: NO_TOKENS }, this.access.classes)
    reading.mayHaveRival = !parsed
    reading.exclusive = typeof record.reply === 'string' || !record.isShared
    if (!parsed?.dependencies) {
      reading.entry = parsed?.entry
      return
    }
    const ids = parsed.dependencies
    asked.unchecked = { entry: parsed.entry, ids }
    if (ids.every(([name], place) => name === asked.names[place])) return

    const known = new Set(asked.names)
    const unread = ids.map(([name]) => name).filter((name) => !known.has(name))
    if (!known.size) this.access.expectedNames.set(slot, unread)
    asked.names = asked.names.concat(unread)
    asked.ofNames = asked.ofNames.concat(unread.map((name) => this.#fetchToken(this.access.keys.token(name), second)))
  }

  #check({ reading, names, ofNames, unchecked }: Asked): RemoteReading {
    if (!names.length || !reading.tokens) return reading
    const tokens = repliesTo(ofNames)
    if (tokens) reading.expected = new TokenList([...names], tokens)
    else if (unchecked) reading.tokens = undefined
    const discovered = tokens && unchecked && matchTokens(unchecked.ids, reading.expected)
    if (!discovered) return reading

    const { snapshot, freshUntil, basis } = unchecked.entry
    reading.entry = { snapshot, freshUntil, basis: { key: basis.key, tokens: basis.tokens, discovered } }
    // Only from a live entry: a dead one's names may be older than those of a load that was not stored.
    if (discovered !== reading.expected) this.access.expectedNames.set(reading.slot, discovered.names())
    return reading
  }
}

function repliesTo(fetches: readonly (Fetch | undefined)[]): unknown[] | undefined {
  return fetches.every((fetch) => !fetch || fetch.isAnswered) ? fetches.map((fetch) => fetch?.reply) : undefined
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

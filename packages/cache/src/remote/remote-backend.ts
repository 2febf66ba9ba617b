import type { Backend, ClaimRequest, Inspection, WhenToWait } from '../engine/backend.js'
import type { Events } from '../engine/events.js'
import type { TokenList } from '../engine/token-list.js'
import type { Key } from '../keys/key.js'
import type { Classes } from '../values/classes.js'
import { answered } from './batcher.js'
import { EntryReader, type ReadAccess, type RemoteReading } from './entry-reader.js'
import { ExpectedNames } from './expected-names.js'
import { type Fetch, Fetches } from './fetches.js'
import { inspectRecord } from './inspect.js'
import { type Destroyed, Invalidations } from './invalidations.js'
import { Marks } from './marks.js'
import { storeError } from './store-error.js'
import type { StoreKeys } from './store-keys.js'

/** What the backends on Redis and on a Keyv have in common: how they read, and retry their invalidations. */
export abstract class RemoteBackend implements Backend, ReadAccess {
  readonly invalidations: Invalidations
  readonly expectedNames: ExpectedNames
  readonly fetches: Fetches
  readonly marks: Marks = new Marks(this)
  readonly reader: EntryReader = new EntryReader(this)
  #closing: Promise<void> | undefined

  constructor(
    readonly keys: StoreKeys,
    readonly classes: Classes,
    readonly events: Events,
    readonly timeout: number,
  ) {
    this.invalidations = new Invalidations(keys, (tokenKeys) => this.retry(tokenKeys))
    this.fetches = new Fetches(keys, (storeKey) => this.fetch(storeKey))
    this.expectedNames = new ExpectedNames(keys)
  }

  /** Reads a record along with the others of its tick. */
  protected abstract fetch(storeKey: string): Fetch
  abstract claim(request: ClaimRequest, readings: readonly RemoteReading[]): ReturnType<Backend['claim']>
  abstract invalidate(names: readonly string[], whenToWait: WhenToWait): Promise<void>
  abstract writeRecord(name: string, text: string, lifetime: number): Promise<void>
  /** Destroys tokens in the background. */
  protected abstract retry(tokenKeys: readonly string[]): Promise<Destroyed>
  /** Stops all but invalidations, which have their last attempt in `lastAttempt`. */
  protected abstract shutDown(lastAttempt: () => Promise<void>): Promise<void>

  get losses(): number {
    return 0
  }

  read(keys: readonly Key[]): Promise<RemoteReading[]> {
    return this.reader.read(keys)
  }

  waitForMore(fetches: readonly Fetch[], _askedAt: number): Promise<unknown> | undefined {
    return answered(fetches)
  }

  async areCurrent(list: TokenList): Promise<boolean> {
    const tokens = list.tokens()
    const found = await this.reader.readTokens(list.names())
    return tokens.every((token, place) => found?.[place] === token)
  }

  inspect(key: Key): Promise<Inspection> {
    return inspectRecord(this, key)
  }

  async readRecords(names: readonly string[]): Promise<(string | undefined)[]> {
    const fetches = names.map((name) => this.fetches.of(this.keys.record(name)))
    await answered(fetches)
    return fetches.map(({ isAnswered, reply, failure }) => {
      if (!isAnswered) throw storeError(failure)
      return typeof reply === 'string' ? reply : undefined
    })
  }

  idle(): Promise<void> {
    return this.#closing ?? this.invalidations.catchUp()
  }

  close(): Promise<void> {
    this.#closing ??= this.shutDown(() => this.invalidations.close().catch((error) => this.events.failed(error)))
    return this.#closing
  }
}

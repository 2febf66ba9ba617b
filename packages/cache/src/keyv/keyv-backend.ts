import type { Claim, ClaimRequest, WhenToWait } from '../engine/backend.js'
import type { Events } from '../engine/events.js'
import { answered, Batcher } from '../remote/batcher.js'
import type { RemoteReading } from '../remote/entry-reader.js'
import { Fetch } from '../remote/fetches.js'
import type { Destroyed } from '../remote/invalidations.js'
import { RemoteBackend } from '../remote/remote-backend.js'
import { storeError, storeTimeout } from '../remote/store-error.js'
import type { StoreKeys } from '../remote/store-keys.js'
import { chunksOf } from '../scheduling/chunks.js'
import { TIMED_OUT, timeLimit } from '../scheduling/time-limit.js'
import type { Classes } from '../values/classes.js'
import { allOrSome, type Budget, Guard } from './guard.js'
import type { KeyvLike } from './keyv.js'
import { type KeyvAccess, KeyvClaim } from './keyv-claim.js'
import { KeyvStore } from './keyv-store.js'
import { ROUND } from './pace.js'
import { TokenMaker } from './token-maker.js'

/** Keeps one read from holding up the server. */
const MOST_KEYS = 1000

/** Keeps entries and their tokens on any Keyv. It has no atomic step, no lock, and no list of invalidations. */
export class KeyvBackend extends RemoteBackend implements KeyvAccess {
  readonly store: KeyvStore
  readonly guard: Guard
  readonly tokenMaker: TokenMaker
  readonly #reads = new Batcher<Fetch>({
    send: (fetches) => this.#fetchAll(fetches),
    // Not `queueMicrotask`, which a test's fake timers may hold back.
    defer: (flush) => void Promise.resolve().then(flush),
    batchSize: MOST_KEYS,
    mostInFlight: Infinity,
  })

  constructor(keyv: KeyvLike, keys: StoreKeys, classes: Classes, events: Events, timeout: number) {
    super(keys, classes, events, timeout)
    this.store = new KeyvStore(keyv)
    this.guard = new Guard(this.store, timeout, keys.probe, (error) => events.failed(error))
    this.tokenMaker = new TokenMaker(this.store, keys, this.marks)
  }

  protected fetch(storeKey: string): Fetch {
    return this.#reads.add(new Fetch(storeKey))
  }

  /** Only for what the first read has left of the call's `timeout`. */
  override async waitForMore(fetches: readonly Fetch[], askedAt: number): Promise<void> {
    const left = this.timeout - (performance.now() - askedAt)
    const waited = await timeLimit(answered(fetches) as Promise<unknown>, left)
    if (waited === TIMED_OUT) this.events.failed(storeTimeout(this.timeout))
  }

  claim(request: ClaimRequest, readings: readonly RemoteReading[]): Promise<Claim> {
    return new KeyvClaim(this, request, readings).make()
  }

  /** @param budget That of the load which invalidates. */
  invalidate(names: readonly string[], whenToWait: WhenToWait, budget?: Budget): Promise<void> {
    const { guard } = this
    const mayWait = whenToWait === 'always' || (!guard.isHanging() && (!budget || budget.left > 0))
    return this.invalidations.invalidate(names, async (tokenKeys) => {
      if (!mayWait) return { gone: [], failure: new Error('the store does not answer') }
      const gone: string[] = []
      for (const round of chunksOf(tokenKeys, ROUND)) {
        const destroyed = await this.#destroy(round, (work) => guard.require(guard.writes, work))
        gone.push(...destroyed.gone)
        if (destroyed.gone.length < round.length) return { gone, failure: destroyed.failure }
      }
      return { gone }
    })
  }

  async writeRecord(name: string, text: string, lifetime: number): Promise<void> {
    const { guard, store, keys } = this
    const budget: Budget = { left: this.timeout }
    const write = (): Promise<boolean> => store.set(keys.record(name), text, lifetime).then(() => true)
    if (!(await guard.attempt(guard.writes, budget, write))) throw storeError(budget.failure)
  }

  protected retry(tokenKeys: readonly string[]): Promise<Destroyed> {
    return this.#destroy(tokenKeys, (work) => this.guard.unattended(work))
  }

  protected shutDown(lastAttempt: () => Promise<void>): Promise<void> {
    this.guard.close()
    return lastAttempt()
  }

  async #fetchAll(fetches: readonly Fetch[]): Promise<void> {
    const { guard, store } = this
    const budget: Budget = { left: this.timeout }
    const values = await guard.attempt(guard.reads, budget, () => store.getMany(fetches.map(({ key }) => key)))
    fetches.forEach((fetch, place) => {
      fetch.reply = values?.[place]
      fetch.isAnswered = !!values
      fetch.failure = budget.failure
    })
  }

  async #destroy(
    tokenKeys: readonly string[],
    guarded: <Result>(work: () => Promise<Result>) => Promise<Result>,
  ): Promise<Destroyed> {
    const { keys, store } = this
    try {
      const outcomes = await guarded(() => {
        const hasTags = tokenKeys.some((key) => keys.isOfTag(key))
        const told = hasTags ? store.destroyJournal(keys.journal, tokenKeys) : undefined
        return allOrSome(
          tokenKeys.map(async (key) => {
            if (keys.isOfTag(key)) await told
            await store.destroy(key)
          }),
        )
      })
      const refusal = outcomes.find((outcome) => outcome.status === 'rejected')
      const gone = tokenKeys.filter((_, place) => outcomes[place]?.status === 'fulfilled')
      return { gone, failure: refusal && storeError(refusal.reason) }
    } catch (failure) {
      return { gone: [], failure }
    }
  }
}

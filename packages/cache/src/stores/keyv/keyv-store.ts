import { type Basis, standsOf } from '../../engine/basis.js'
import type { Events } from '../../engine/events.js'
import type { Claim, ClaimRequest, MaybePromise, WhenToWait } from '../../engine/store.js'
import { chunksOf } from '../../scheduling/background.js'
import { TIMED_OUT, timeLimit } from '../../scheduling/time.js'
import type { Classes } from '../../values/classes.js'
import { storeError, storeTimeout } from '../remote/health.js'
import type { Destroyed } from '../remote/invalidations.js'
import { answered, type Job, type KeyGroup, Queue } from '../remote/queue.js'
import type { RemoteReading } from '../remote/reader.js'
import { type ParsedRecord, parseKeyvRecord } from '../remote/record.js'
import { RemoteStore } from '../remote/remote-store.js'
import type { StoreKeys } from '../remote/store-keys.js'
import { Adapter, type KeyvLike } from './adapter.js'
import { allOrSome, type Budget, Guard, ROUND } from './guard.js'
import { type KeyvAccess, KeyvClaim } from './keyv-claim.js'
import { TokenMaker } from './token-maker.js'

/** Keeps entries and their tokens on any Keyv. It has no atomic step, no lock, and no list of invalidations. */
export class KeyvStore extends RemoteStore implements KeyvAccess {
  readonly adapter: Adapter
  readonly guard: Guard
  readonly tokenMaker: TokenMaker
  readonly #reads: Queue<Job> = new Queue({
    send: (fetches) => this.#fetchAll(fetches),
    // Not `queueMicrotask`, which a test's fake timers may hold back.
    wake: () => void Promise.resolve().then(() => this.#reads.flush()),
    mostInFlight: Infinity,
  })

  constructor(
    keyv: KeyvLike,
    keys: StoreKeys,
    classes: Classes,
    events: Events,
    private readonly timeout: number,
  ) {
    super(keys, classes, events)
    this.adapter = new Adapter(keyv)
    this.guard = new Guard(this.adapter, timeout, keys.probe, (error) => events.failed(error))
    this.tokenMaker = new TokenMaker(this.adapter, this)
  }

  protected fetch(groups: readonly KeyGroup[]): Job[] {
    return this.#reads.fetch(groups)
  }

  protected parse(record: unknown, { slot }: RemoteReading): ParsedRecord | undefined {
    return parseKeyvRecord(record, slot)
  }

  holds(basis: Basis): MaybePromise<boolean> {
    const stands = standsOf(basis)
    return !!stands && this.areInPlace(stands)
  }

  /** Only for what the first read has left of the call's `timeout`. */
  protected override async waitForMore(fetches: readonly Job[], askedAt: number): Promise<void> {
    const left = this.timeout - (performance.now() - askedAt)
    const waited = await timeLimit(answered(fetches) as Promise<unknown>, left)
    if (waited === TIMED_OUT) this.events.failed(storeTimeout(this.timeout))
  }

  claim(request: ClaimRequest<RemoteReading>): Promise<Claim> {
    return new KeyvClaim(this, request).make()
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
    const { guard, adapter, keys } = this
    const budget: Budget = { left: this.timeout }
    const write = (): Promise<boolean> => adapter.set(keys.record(name), text, lifetime).then(() => true)
    if (!(await guard.attempt(guard.writes, budget, write))) throw storeError(budget.failure)
  }

  protected retry(tokenKeys: readonly string[]): Promise<Destroyed> {
    return this.#destroy(tokenKeys, (work) => this.guard.unattended(work))
  }

  protected shutDown(lastAttempt: () => Promise<void>): Promise<void> {
    this.guard.close()
    return lastAttempt()
  }

  async #fetchAll(fetches: readonly Job[]): Promise<void> {
    const { guard, adapter } = this
    const budget: Budget = { left: this.timeout }
    const values = await guard.attempt(guard.reads, budget, () => adapter.getMany(fetches.map(({ key }) => key)))
    fetches.forEach((fetch, place) => {
      fetch.reply = values?.[place] ?? undefined
      fetch.isAnswered = !!values
      fetch.failure = budget.failure
    })
  }

  async #destroy(
    tokenKeys: readonly string[],
    guarded: <Result>(work: () => Promise<Result>) => Promise<Result>,
  ): Promise<Destroyed> {
    const { keys, adapter } = this
    try {
      const outcomes = await guarded(() => {
        const hasTags = tokenKeys.some((key) => keys.isOfTag(key))
        const told = hasTags ? adapter.destroyJournal(keys.journal, tokenKeys) : undefined
        return allOrSome(
          tokenKeys.map(async (key) => {
            if (keys.isOfTag(key)) await told
            await adapter.destroy(key)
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

import type { ClaimRequest, WhenToWait, Write } from '../engine/backend.js'
import { type Tokens, tokensOf } from '../engine/basis.js'
import type { Events } from '../engine/events.js'
import type { Asking, ReadAccess, RemoteReading } from '../remote/entry-reader.js'
import { fetchOrThrow } from '../remote/inspect.js'
import type { Marks } from '../remote/marks.js'
import { writeRecord } from '../remote/record.js'
import { type Need, RemoteClaim } from '../remote/remote-claim.js'
import { unserializable } from '../remote/store-error.js'
import { JOURNAL } from '../remote/store-keys.js'
import { expiryOf, forDiscovered, storeTtl } from '../remote/token.js'
import { nextMoment } from '../scheduling/moment.js'
import type { Budget, Guard } from './guard.js'
import type { KeyvStore } from './keyv-store.js'
import { isOutgrown, whatIfShort } from './outgrown.js'
import { Pace } from './pace.js'
import type { TokenMaker } from './token-maker.js'

/** What the claims of one backend work with. */
export interface KeyvAccess extends ReadAccess {
  readonly store: KeyvStore
  readonly guard: Guard
  readonly marks: Marks
  readonly tokenMaker: TokenMaker
  readonly events: Events
  invalidate(names: readonly string[], whenToWait: WhenToWait, budget?: Budget): Promise<void>
}

/** The runs of a list come from one read. */
const paces = /* @__PURE__ */ new WeakMap<Asking, Pace>()

/** What a load holds on a Keyv. All that it asks of the store shares what its read has left of one `timeout`. */
export class KeyvClaim extends RemoteClaim {
  readonly #budget: Budget
  readonly #pace: Pace
  /** Here the journal is one more token, which every invalidation of a tag destroys first. It says only that some tag was. */
  #journal: unknown

  constructor(
    private readonly access: KeyvAccess,
    request: ClaimRequest,
    readings: readonly RemoteReading[],
  ) {
    super(access.expectedNames, request, readings)
    const { asked } = readings[0] as RemoteReading
    this.#budget = { left: access.guard.timeout - (performance.now() - asked.at) }
    this.#pace = paces.get(asked) ?? new Pace()
    paces.set(asked, this.#pace)
  }

  async make(): Promise<this> {
    const { request } = this
    const { marks, tokenMaker } = this.access
    const lacking: Need[] = []
    for (const need of this.needs()) {
      const { name, seen, lifetimes, reading } = need
      const willDo = marks.isUsable(seen) && !request.invalidates?.has(name)
      if (willDo && !isOutgrown(seen, lifetimes, whatIfShort(reading, request))) this.held.set(name, seen)
      else lacking.push(need)
    }
    const made = await this.#provide(lacking, (need) =>
      request.invalidates?.has(need.name)
        ? tokenMaker.provideUnmarked(need)
        : tokenMaker.provide(need, whatIfShort(need.reading, request), need.reading.asked.moment),
    )
    this.holdAll(
      lacking.map(({ name }) => name),
      made,
    )
    if (request.needsJournal && this.tokens.some(Boolean)) [this.#journal] = await this.acquire([JOURNAL])
    return this
  }

  async invalidate(names: readonly string[], whenToWait: WhenToWait): Promise<void> {
    const { guard, tokenMaker } = this.access
    const own = this.ownAmong(names)
    const areInPlace = await guard.writeEach(this.#budget, this.#pace, own, (name) =>
      tokenMaker.markIfInPlace(name, this.held.get(name) as string, this.request),
    )
    this.holdAll(
      own,
      own.map((name, place) => (areInPlace[place] ? this.held.get(name) : undefined)),
    )
    const done = new Set(this.ownAmong(own))
    await this.access.invalidate(
      names.filter((name) => !done.has(name)),
      whenToWait,
      this.#budget,
    )
  }

  async limit(check: Promise<boolean>): Promise<boolean> {
    const { guard } = this.access
    return !!(await guard.attempt(guard.reads, this.#budget, () => check))
  }

  async commit(writes: readonly Write[]): Promise<boolean[]> {
    const outcomes = await this.access.guard.writeEach(this.#budget, this.#pace, writes, (write) => this.#write(write))
    return outcomes.map(Boolean)
  }

  /** A token that entries stand under is taken however short it is. */
  protected async acquire(names: readonly string[]): Promise<Tokens> {
    const { marks, tokenMaker } = this.access
    const moment = nextMoment()
    const values = await this.#read(names)
    if (!values) return []
    const lifetimes = forDiscovered(this.request)
    const lacking = names
      .map((name, place) => ({ name, seen: values[place], lifetimes }))
      .filter(({ seen }) => !marks.isUsable(seen))
    const made = await this.#provide(lacking, (need) => tokenMaker.provide(need, 'keep', moment))
    const byName = new Map(lacking.map(({ name }, place) => [name, made[place]]))
    return names.map((name, place) => (byName.has(name) ? byName.get(name) : values[place]))
  }

  protected async acquireLate(names: readonly string[]): Promise<Tokens> {
    const tokens = await this.acquire(names)
    return this.#journal && (await this.#read([JOURNAL]))?.[0] === this.#journal ? tokens : []
  }

  async #provide<Each extends { readonly name: string }>(
    needs: readonly Each[],
    provide: (need: Each) => Promise<string | undefined>,
  ): Promise<(string | undefined)[]> {
    const tokens = await this.access.guard.writeEach(this.#budget, this.#pace, needs, provide)
    if (this.#budget.failure) for (const { name } of needs) this.access.tokenMaker.abandon(name)
    return tokens
  }

  #read(names: readonly string[]): Promise<unknown[] | undefined> {
    const { guard, keys } = this.access
    const tokenKeys = names.map((name) => keys.token(name))
    return guard.attempt(guard.reads, this.#budget, () => fetchOrThrow(this.access, tokenKeys))
  }

  async #write(write: Write): Promise<boolean> {
    const { store, keys, events } = this.access
    const { slot } = this.readings[write.place] as RemoteReading
    const expiry = (tokensOf(write.basis) as string[]).reduce(
      (first, token) => Math.min(first, expiryOf(token)),
      Infinity,
    )
    const record = writeRecord(slot, write, expiry < Date.now() + write.lifetime ? expiry : undefined, false)
    try {
      await store.set(keys.entry(slot), record, storeTtl(write.lifetime))
      return true
    } catch (error) {
      // A Keyv gives its serializer's errors as it does its store's.
      if (write.snapshot.form !== 'raw' || !(error instanceof TypeError || error instanceof RangeError)) throw error
      events.failed(unserializable(error))
      return false
    }
  }
}

import { type Basis, basisOf, NONE, type Position, standsOf } from '../../engine/basis.js'
import type { Claim, ClaimRequest, MaybePromise, Since, WhenToWait, Write } from '../../engine/store.js'
import { namesOfKey } from '../../keys/key.js'
import { getOrInsert } from '../../keys/maps.js'
import { nextMoment } from '../../scheduling/time.js'
import { unserializable } from '../remote/health.js'
import type { EntryReader, RemoteReading } from '../remote/reader.js'
import { writeKeyvRecord } from '../remote/record.js'
import { fitAll, JOURNAL, storeTtl } from '../remote/store-keys.js'
import type { Adapter } from './adapter.js'
import { type Budget, type Guard, Pace, type PacedBudget, ROUND } from './guard.js'
import type { MaybeToken, Need, TokenMaker } from './token-maker.js'
import { expiryOf, forDiscovered, isOutgrown, whatIfShort } from './tokens.js'

/** What the claims of one store work with. */
export interface KeyvAccess extends EntryReader {
  readonly adapter: Adapter
  readonly guard: Guard
  readonly tokenMaker: TokenMaker
  invalidate(names: readonly string[], whenToWait: WhenToWait, budget?: Budget): Promise<void>
}

type ByName = ReadonlyMap<string, string | undefined>
type NeedOfKey = Need & { readonly reading: RemoteReading }

/** The runs of a list come from one read. */
const paces = /* @__PURE__ */ new WeakMap<object, Pace>()

/**
 * What a load holds on a Keyv: a token for each name, from before its data was read. All that it asks of the store shares
 * what its read has left of one `timeout`.
 */
export class KeyvClaim implements Claim {
  bases: readonly (Basis | undefined)[] = NONE
  /** By name: those of the keys, and those that the load is expected to depend on. */
  readonly #held = new Map<string, string>()
  readonly #readings: readonly RemoteReading[]
  readonly #budget: PacedBudget
  /** Here the journal is one more token, which every invalidation of a tag destroys first. It says only that some tag was. */
  position: Position | undefined

  constructor(
    private readonly access: KeyvAccess,
    private readonly request: ClaimRequest<RemoteReading>,
  ) {
    this.#readings = request.misses.map(({ reading }) => reading)
    const { asked } = this.#readings[0] as RemoteReading
    const pace = getOrInsert(paces, asked, () => new Pace(ROUND))
    this.#budget = { left: access.guard.timeout - (performance.now() - asked.at), pace }
  }

  async make(): Promise<this> {
    const { request } = this
    const { tokenMaker } = this.access
    const lacking: NeedOfKey[] = []
    for (const need of this.#needs()) {
      const { name, seen, lifetimes, reading } = need
      const willDo = tokenMaker.isUsable(seen) && !request.invalidates?.has(name)
      if (willDo && !isOutgrown(seen, lifetimes, whatIfShort(reading, request))) this.#held.set(name, seen)
      else lacking.push(need)
    }
    const made = await this.#provide(lacking, (need) =>
      request.invalidates?.has(need.name)
        ? tokenMaker.provideUnmarked(need)
        : tokenMaker.provide(need, whatIfShort(need.reading, request), need.reading.asked.moment),
    )
    this.#holdAll(made)
    if (request.hasLateTags && this.bases.some(Boolean)) this.position = (await this.now()).position
    return this
  }

  async now(): Promise<Since> {
    const journal = (await this.#acquire([JOURNAL]))?.get(JOURNAL)
    return { position: journal ? { journal, count: 0 } : undefined }
  }

  standOn(lists: readonly (readonly string[])[], since?: Since): MaybePromise<(Basis | undefined)[]> {
    const lacking = [...new Set(lists.flat())].filter((name) => !this.#held.has(name))
    if (!lacking.length) return lists.map((names) => this.#basisOf(names))
    const acquiring = since ? this.#acquireLate(lacking, since) : this.#acquire(lacking)
    return acquiring.then((more) => lists.map((names) => this.#basisOf(names, more)))
  }

  expectNextTime(place: number, names: Iterable<string>): void {
    const { key, slot } = this.#readings[place] as RemoteReading
    const own = new Set(namesOfKey(key))
    const others = [...new Set(names)].filter((name) => !own.has(name))
    if (others.length) this.access.expected.set(slot, { names: others })
    else this.access.expected.delete(slot)
  }

  async invalidate(names: readonly string[], whenToWait: WhenToWait): Promise<void> {
    const { guard, tokenMaker } = this.access
    /** A put replaces the tokens of its keys that it was known to invalidate. */
    const isOwn = (name: string): boolean => !!this.request.invalidates?.has(name) && this.#held.has(name)
    const own = names.filter(isOwn)
    const areInPlace = await guard.writeEach(this.#budget, own, (name) =>
      tokenMaker.markIfInPlace(name, this.#held.get(name) as string, this.request),
    )
    this.#holdAll(new Map(own.map((name, place) => [name, areInPlace[place] ? this.#held.get(name) : undefined])))
    const others = names.filter((name) => !isOwn(name))
    await this.access.invalidate(others, whenToWait, this.#budget)
  }

  async limit(check: Promise<boolean>): Promise<boolean> {
    const { guard } = this.access
    return !!(await guard.attempt(guard.reads, this.#budget, () => check))
  }

  async commit(writes: readonly Write[]): Promise<boolean[]> {
    const outcomes = await this.access.guard.writeEach(this.#budget, writes, (write) => this.#write(write))
    return outcomes.map(Boolean)
  }

  /** Each name once. A key that the store could not be asked for needs none. */
  #needs(): Iterable<NeedOfKey> {
    const { request } = this
    const needs = new Map<string, NeedOfKey>()
    const ofDiscovered = forDiscovered(request)
    for (const reading of this.#readings) {
      const { key, tokens, expected, expectedTokens } = reading
      if (!tokens) continue
      for (const [place, name] of namesOfKey(key).entries())
        if (needs.get(name)?.lifetimes !== request)
          needs.set(name, { name, seen: tokens[place], lifetimes: request, reading })
      for (const [place, name] of (expectedTokens && expected?.names.entries()) ?? NONE)
        if (!needs.has(name) && !request.invalidates?.has(name))
          needs.set(name, { name, seen: expectedTokens?.[place], lifetimes: ofDiscovered, reading })
    }
    return needs.values()
  }

  /** Takes these for the tokens of some names, of which those without one are lost. Then each key gets its own. */
  #holdAll(tokens: ByName): void {
    for (const [name, token] of tokens) {
      if (token) this.#held.set(name, token)
      else this.#held.delete(name)
    }
    this.bases = this.#readings.map(({ key, tokens: seen }) => seen && this.#basisOf(namesOfKey(key)))
  }

  #basisOf(names: readonly string[], more?: ByName): Basis | undefined {
    const tokens = names.map((name) => this.#held.get(name) ?? more?.get(name))
    return tokens.includes(undefined) ? undefined : basisOf(names, tokens, undefined)
  }

  /** A token that entries stand under is taken however short it is. */
  async #acquire(names: readonly string[]): Promise<ByName | undefined> {
    const { tokenMaker } = this.access
    const moment = nextMoment()
    const values = await this.#read(names)
    if (!values) return undefined
    const lifetimes = forDiscovered(this.request)
    const needs = names.map((name, place) => ({ name, seen: values[place], lifetimes }))
    const lacking = needs.filter(({ seen }) => !tokenMaker.isUsable(seen))
    const made = await this.#provide(lacking, (need) => tokenMaker.provide(need, 'keep', moment))
    return new Map([...needs.map(({ name, seen }) => [name, seen as string] as const), ...made])
  }

  /**
   * After the data was read, a token may postdate an invalidation that the method did not see. That ends the journal before
   * it destroys a token. So asked after the tokens, either the journal is gone, or the invalidation will destroy them.
   */
  async #acquireLate(names: readonly string[], { position }: Since): Promise<ByName | undefined> {
    const tokens = await this.#acquire(names)
    return position && (await this.#read([JOURNAL]))?.[0] === position.journal ? tokens : undefined
  }

  async #provide<Each extends Need>(needs: Each[], provide: (need: Each) => MaybeToken): Promise<ByName> {
    const tokens = await this.access.guard.writeEach(this.#budget, needs, provide)
    if (this.#budget.failure) for (const { name } of needs) this.access.tokenMaker.abandon(name)
    return new Map(needs.map(({ name }, place) => [name, tokens[place]]))
  }

  #read(names: readonly string[]): Promise<unknown[] | undefined> {
    const { guard, keys } = this.access
    return guard.attempt(guard.reads, this.#budget, () => this.access.get(fitAll(names), keys.tokenPrefix))
  }

  async #write(write: Write): Promise<boolean> {
    const { adapter, keys, events } = this.access
    const { slot } = this.#readings[write.place] as RemoteReading
    const stands = standsOf(write.basis)
    if (!stands) return false
    const tokens = Array.from(stands, ([name, { token }]) => [name, token as string] as const)
    const expiry = tokens.reduce((first, [, token]) => Math.min(first, expiryOf(token)), Infinity)
    const record = writeKeyvRecord(slot, write, tokens, expiry < Date.now() + write.lifetime ? expiry : undefined)
    try {
      await adapter.set(keys.entryPrefix + slot, record, storeTtl(write.lifetime))
      return true
    } catch (error) {
      // A Keyv gives its serializer's errors as it does its store's.
      if (write.snapshot.form !== 'raw' || !(error instanceof TypeError || error instanceof RangeError)) throw error
      events.failed(unserializable(error))
      return false
    }
  }
}

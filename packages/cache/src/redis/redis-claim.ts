import type { ClaimRequest, Lifetimes, MaybePromise, WhenToWait, Write } from '../engine/backend.js'
import { namesOf, type Tokens, tokensOf } from '../engine/basis.js'
import type { Events } from '../engine/events.js'
import { answered } from '../remote/batcher.js'
import type { ReadAccess, RemoteReading } from '../remote/entry-reader.js'
import type { Marks } from '../remote/marks.js'
import { JsonRecord, writeRecord } from '../remote/record.js'
import { type Need, RemoteClaim } from '../remote/remote-claim.js'
import { unserializable } from '../remote/store-error.js'
import { forDiscovered, idOf, isProvisional, makeToken, storeTtl } from '../remote/token.js'
import type { OwnInvalidation } from './destroyer.js'
import { pack, packJson, packToken, unpack } from './envelope.js'
import type { Lock } from './lock.js'
import type { Masters } from './masters.js'
import { Step } from './scripts.js'
import { type RedisTokens, tokenFrom } from './tokens.js'

/** How long the journal outlasts the last load that asked for it, besides the time that loads are known to take. */
const JOURNAL_LIFE = 60_000

/** What the claims of one backend work with. */
export interface RedisAccess extends ReadAccess {
  readonly masters: Masters
  readonly tokens: RedisTokens
  readonly marks: Marks
  readonly events: Events
  invalidate(names: readonly string[], whenToWait: WhenToWait, ofLoad?: OwnInvalidation): Promise<void>
}

/** What a load holds on Redis: its tokens, and perhaps the journal's position and the lock. */
export class RedisClaim extends RemoteClaim {
  lock: Lock | undefined
  /** By name, the steps that ask for the tokens which the read did not find. */
  readonly asked = new Map<string, Step>()
  /** The journal's, from before the method ran. */
  protected position: string | undefined
  #hasWritten = false

  constructor(
    protected readonly access: RedisAccess,
    request: ClaimRequest,
    readings: readonly RemoteReading[],
  ) {
    super(access.expectedNames, request, readings)
  }

  /** Its steps are given within this call, unless it has met a Keyv's tokens. So others can go along with them. */
  async make(): Promise<this> {
    const { tokens } = this.access
    const needs = this.needs()
    if (!needs.length) return this
    if (needs.some(({ seen }) => this.#mayLackMark(seen))) await this.#dropUnmarked(needs)
    for (const { name, lifetimes } of this.holdWhatWasSeen(needs)) this.asked.set(name, tokens.ask(name, lifetimes))
    const position = this.request.needsJournal ? this.#askForPosition() : undefined
    const steps = position ? [...this.asked.values(), position] : [...this.asked.values()]
    if (steps.length || this.request.turn) for (const { name, lifetimes } of needs) this.#keepForLoad(name, lifetimes)
    if (steps.length) await answered(steps)

    const usable = this.#usable(steps)
    const found = usable instanceof Promise ? await usable : usable
    this.holdAll([...this.asked.keys()], found)
    const journalToken = position && found.at(-1)
    this.position = isPosition(position?.reply) ? position.reply : journalToken && packToken(journalToken)
    return this
  }

  /** Until `make` has settled, what a name's token will be unless another process is making it too. */
  likelyToken(name: string): unknown {
    return this.held.get(name) ?? unpack(this.asked.get(name)?.first)
  }

  async invalidate(names: readonly string[], whenToWait: WhenToWait): Promise<void> {
    const { access, held, request } = this
    const own = this.ownAmong(names)
    const steps = own.map((name) => access.tokens.replacement(name, held.get(name) as string, request))
    const replacements = new Map(steps.map((step) => [step.key, step]))
    await access.invalidate(names, whenToWait, { replacements, since: (this.readings[0] as RemoteReading).asked.at })
    this.holdAll(own, steps.map(tokenFrom) as (string | undefined)[])
  }

  commit(writes: readonly Write[]): MaybePromise<readonly boolean[]> {
    const { masters } = this.access
    this.#hasWritten = true
    const sets = writes.map((write) => this.#set(write))
    const steps = sets.filter((step) => step !== undefined)
    for (const write of writes) this.#keepForEntry(write, steps)
    if (!masters.hasSlots) this.lock?.release()
    return Promise.resolve(answered(steps)).then(() => sets.map((step) => !!step?.isAnswered))
  }

  unlock(how: 'ran its course' | 'cut short'): void {
    this.lock?.release(how === 'ran its course' && !this.#hasWritten ? 'to all' : 'to one')
  }

  /** Gives the needs that the read has not met. */
  protected holdWhatWasSeen(needs: readonly Need[]): Need[] {
    return needs.filter(({ name, seen }) => !(this.access.marks.isUsable(seen) && this.held.set(name, seen)))
  }

  protected async acquire(names: readonly string[]): Promise<Tokens> {
    const lifetimes = forDiscovered(this.request)
    const asked = names.map((name) => this.access.tokens.ask(name, lifetimes))
    await answered(asked)
    return this.#usable(asked)
  }

  protected acquireLate(names: readonly string[]): Promise<Tokens> {
    const lifetimes = forDiscovered(this.request)
    return this.acquireSincePosition(names.map((name) => ({ name, lifetimes })))
  }

  protected async acquireSincePosition(
    needs: readonly Pick<Need, 'name' | 'lifetimes'>[],
  ): Promise<(string | undefined)[]> {
    const { masters, tokens, keys } = this.access
    const { position } = this
    if (!position) return []
    const asked = needs.map(({ name, lifetimes }) => tokens.ask(name, lifetimes))
    if (masters.hasSlots) await answered(asked)
    const checks = asked.map(({ key }) => masters.run(new Step('isUnnamed', keys.journal, position, key)))
    await answered([...asked, ...checks])
    return (await this.#usable(asked)).map((token, place) => (checks[place]?.reply === 1 ? token : undefined))
  }

  #askForPosition(): Step {
    const life = JOURNAL_LIFE + 2000 * Math.ceil(this.request.loadTime / 1000)
    const step = new Step('positionOrToken', this.access.keys.journal, packToken(makeToken(life, false)), `${life}`)
    return this.access.masters.run(step, `position ${life}`)
  }

  #keepForLoad(name: string, lifetimes: Lifetimes): void {
    const token = this.held.get(name)
    if (token) this.access.tokens.keepForLoad(name, token, lifetimes, [])
  }

  #keepForEntry({ basis, lifetime }: Write, steps: Step[]): void {
    const { loadTime, enclosingLifetime, servesStale } = this.request
    const ofOwn = { lifetime, loadTime, enclosingLifetime, servesStale }
    const ofDiscovered = forDiscovered(ofOwn)
    const tokens = tokensOf(basis) as readonly string[]
    namesOf(basis).forEach((name, place) => {
      this.access.tokens.keepForEntry(
        name,
        tokens[place] as string,
        place < basis.tokens.length ? ofOwn : ofDiscovered,
        steps,
      )
    })
  }

  #set(write: Write): Step | undefined {
    const { masters, keys, events } = this.access
    const { slot } = this.readings[write.place] as RemoteReading
    const record = writeRecord(slot, write, undefined, true)
    const ttl = storeTtl(write.lifetime)
    try {
      const text = record instanceof JsonRecord ? packJson(record.json) : pack(record)
      return masters.run(new Step('set', keys.entry(slot), text, ttl === Infinity ? '' : `${ttl}`))
    } catch (error) {
      events.failed(unserializable(error))
      return undefined
    }
  }

  // A Keyv may share the server. Its tokens are provisional until it has marked them.

  #mayLackMark(value: unknown): value is string {
    return typeof value === 'string' && isProvisional(value) && !this.access.marks.isUsable(value)
  }

  #usable(steps: readonly Step[]): MaybePromise<(string | undefined)[]> {
    const found = steps.map(tokenFrom) as (string | undefined)[]
    if (!found.some((token) => this.#mayLackMark(token))) return found
    return Promise.all(found.map((token) => this.access.marks.findUsable(token).catch(() => undefined)))
  }

  async #dropUnmarked(needs: readonly Need[]): Promise<void> {
    const { masters, marks, keys } = this.access
    const drop = async ({ name, seen }: Need): Promise<void> => {
      if (this.#mayLackMark(seen) && !(await marks.findUsable(seen)))
        masters.run(new Step('drop', keys.token(name), idOf(seen)))
    }
    await Promise.allSettled(needs.map(drop))
  }
}

/** That of a stream, and not a token. */
function isPosition(reply: unknown): reply is string {
  return typeof reply === 'string' && !reply.startsWith('{')
}

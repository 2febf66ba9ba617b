import type { WhenToWait } from '../engine/backend.js'
import { answered } from '../remote/batcher.js'
import type { Destroyed } from '../remote/invalidations.js'
import { randomId } from '../remote/random-id.js'
import type { StoreKeys } from '../remote/store-keys.js'
import type { Masters } from './masters.js'
import { Step } from './scripts.js'

/** What the invalidation of a load has besides its names. */
export interface OwnInvalidation {
  /** By store key, the steps that give the load's own entries new tokens. */
  readonly replacements: ReadonlyMap<string, Step>
  /** When the load first asked Redis, by `performance.now()`. */
  readonly since: number
}

export interface DestroyedOnRedis extends Destroyed {
  /** The longest lease that any tier has recorded, as of the journal's last news of these tokens. */
  readonly lease: number
}

/** One attempt to destroy tokens and to tell the journal. */
export class Destroyer {
  readonly #mark = randomId()
  #failure: unknown
  #lease = 0

  constructor(
    private readonly masters: Masters,
    private readonly keys: StoreKeys,
    private readonly leaseKey: string,
    private readonly whenToWait: WhenToWait,
    private readonly ofLoad?: OwnInvalidation,
  ) {}

  /** Never rejects. */
  async destroy(tokenKeys: readonly string[]): Promise<DestroyedOnRedis> {
    const { masters, keys } = this
    let gone: readonly string[] = []
    if (!masters.hasSlots) gone = await this.#stage(tokenKeys, (key) => [this.#tell(key), this.#end(key)], true)
    // It starts again if slots have been met meanwhile. With those, a load with tags from its result needs the journal to
    // hear of them first, and a strict tier needs it to hear last.
    if (masters.hasSlots) {
      const told = await this.#stage(tokenKeys, (key) => (keys.isOfTag(key) ? [this.#tell(key)] : []))
      const ended = await this.#stage(told, (key) => [this.#end(key)])
      gone = await this.#stage(ended, (key) => [this.#tell(key)], true)
    }
    return { gone, failure: this.#failure ?? new Error('the store does not answer'), lease: this.#lease }
  }

  #tell(tokenKey: string): Step {
    return new Step('tell', this.keys.journal, this.#mark, tokenKey)
  }

  #end(tokenKey: string): Step {
    return this.ofLoad?.replacements.get(tokenKey) ?? new Step('delete', tokenKey)
  }

  /** Sends the steps for each token, in one script, and gives the tokens whose steps were all answered. */
  async #stage(
    tokenKeys: readonly string[],
    stepsOf: (key: string) => Step[],
    isLast = false,
  ): Promise<readonly string[]> {
    const sent: Step[] = []
    const groups = tokenKeys.map((key) => this.#send(stepsOf(key), sent))
    const [record] = isLast && sent.length ? this.#send([new Step('get', this.leaseKey)], sent) : []
    await answered(sent)

    this.#failure ??= sent.find(({ failure }) => failure)?.failure
    if (record && !record.isAnswered) return []
    this.#lease = Number(record?.reply) || 0
    return tokenKeys.filter((_, place) => groups[place]?.every(({ isAnswered }) => isAnswered))
  }

  #send(steps: readonly Step[], sent: Step[]): readonly Step[] {
    steps.forEach((step, place) => {
      const { health, invalidations } = this.masters.of(step.key)
      if (this.whenToWait === 'always' || !health.isHanging(this.ofLoad?.since))
        sent.push(invalidations.add(step, undefined, place ? 0 : steps.length))
    })
    return steps
  }
}

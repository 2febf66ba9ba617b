import type { Cache, Integration } from '@wrap/cache'
import { WrapError } from '@wrap/core'
import { EVERYTHING } from './tags.js'

export interface Health {
  /**
   * It is `'behind'` while polls fail or are late, and `'blind'` once this process no longer serves or stores tracked
   * entries for that.
   */
  state: 'current' | 'behind' | 'blind'
  /** The milliseconds since the start of the last poll that succeeded, or before the first since the tracker's own. */
  lag: number
}

/** A poll counts as late after its interval and this. */
const LEEWAY = 1000

/** One clock stands still while the machine sleeps, and the other can be set back. */
class Instant {
  readonly #steady = performance.now()
  readonly #wall = Date.now()

  get age(): number {
    return Math.max(performance.now() - this.#steady, Date.now() - this.#wall)
  }

  isAfter(other: Instant): boolean {
    return this.#steady > other.#steady
  }
}

type Hold = ReturnType<Integration['hold']>

/** The holds of closed trackers. Each stays until another tracker has ended the entries that it keeps back. */
const leftBehind = new WeakMap<Cache, Set<Hold>>()

/** Knows how well a tracker sees its database, and keeps tracked entries from being served while it does not. */
export class Sight {
  #seen = new Instant()
  /** Set while no poll that began before it can restore the sight. */
  #lost: Instant | undefined = this.#seen
  #isFailing = false
  #isClosed = false
  readonly #hold: Hold

  constructor(
    private readonly cache: Cache,
    private readonly integration: Integration,
    private readonly interval: number,
    private readonly maxLag: number,
  ) {
    this.#hold = integration.hold([EVERYTHING], { while: () => this.isBlind, exceptOnError: true })
  }

  get isBlind(): boolean {
    return this.#isClosed || !!this.#lost || this.#seen.age > this.maxLag
  }

  health(): Health {
    const lag = this.#seen.age
    const isBehind = this.#isFailing || lag > this.interval + LEEWAY
    return { state: this.isBlind ? 'blind' : isBehind ? 'behind' : 'current', lag: Math.round(lag) }
  }

  /** Runs a poll, and goes by how it ends. It is told whether it has to end every tracked entry. */
  async watch(poll: (startsOver: boolean) => Promise<void>): Promise<void> {
    const began = new Instant()
    const abandoned = [...(leftBehind.get(this.cache) ?? [])]
    const hangs = (): void => this.failed(new WrapError('PG_UNAVAILABLE', `a poll has taken over ${this.maxLag} ms.`))
    const timer = setTimeout(hangs, this.maxLag).unref()
    try {
      await poll(abandoned.length > 0)
    } finally {
      clearTimeout(timer)
    }
    this.#seen = began
    this.#isFailing = false
    if (!this.#lost?.isAfter(began)) this.#lost = undefined
    for (const hold of abandoned) {
      hold.lift()
      leftBehind.get(this.cache)?.delete(hold)
    }
  }

  /** Reports the first failure of an outage. */
  failed(problem: WrapError): void {
    // With the triggers gone, not even this process's own writes are heard.
    if (problem.code === 'PG_SETUP') this.lose()
    if (!this.#isFailing && !this.#isClosed) this.integration.report(problem)
    this.#isFailing = true
  }

  /** For when something is known to have changed, and not what. */
  lose(): void {
    this.#lost = new Instant()
  }

  close(): void {
    this.#isClosed = true
    leftBehind.set(this.cache, (leftBehind.get(this.cache) ?? new Set()).add(this.#hold))
  }
}

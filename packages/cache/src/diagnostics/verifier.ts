import { endOfWrites } from '../engine/context/writes.js'
import type { ChecksHits, EngineState } from '../engine/load/state.js'
import type { Source } from '../engine/policy.js'
import type { Item, Request } from '../engine/request/request.js'
import type { Entry } from '../engine/store.js'
import { slotOf } from '../keys/key.js'
import { Background, Pauses } from '../scheduling/background.js'
import { Check, type Difference } from './check.js'

const MOST_RUNNING = 4
/** With those that wait for their turn or their verdict. Further hits go unchecked. */
const MOST_UNDER_WAY = 100
/** How long to wait for a method, or for this process's writes. */
const LONGEST_WAIT = 10_000
/** For an invalidation that another process, or code that is no cached write, is about to send. */
const GRACE = 250

/** Checks a share of the hits in the background, and reports a difference that no invalidation explains. */
export class Verifier implements ChecksHits {
  readonly #background = new Background()
  readonly #pauses = new Pauses()
  readonly #unstarted = new Map<Request, Check>()
  #running = 0
  /** Each is told whether it may run. */
  readonly #waiting: ((mayRun: boolean) => void)[] = []
  /** The entries that are being reported. Other checks of them find the same. */
  readonly #judging = new Set<string>()
  #isClosed = false

  /** @param share The cache's `verify`. */
  constructor(
    private readonly access: EngineState,
    readonly share: number,
  ) {}

  sample(request: Request, item: Item, entry: Entry): void {
    const { verify = this.share, soFar } = request.policy
    if (verify && !soFar.invalidates && Math.random() < verify) this.#checkFor(request)?.add(item, entry)
  }

  idle(): Promise<void> {
    return this.#pauses.keepAliveFor(this.#background.idle())
  }

  close(): void {
    this.#isClosed = true
    this.#dismissWaiting()
    this.#pauses.endAll()
  }

  #checkFor(request: Request): Check | undefined {
    if (!this.#unstarted.has(request) && this.#background.size < MOST_UNDER_WAY) {
      const check = new Check(this.access, request)
      this.#unstarted.set(request, check)
      this.#background.add(this.#verify(check))
    }
    return this.#unstarted.get(request)
  }

  async #verify(check: Check): Promise<void> {
    // The caller goes first: even the start of a method may be slow.
    await this.#pause(0)
    this.#unstarted.delete(check.request)
    const differences = await this.#runInTurn(check)
    if (!differences.length) return
    await this.#pause(LONGEST_WAIT, endOfWrites())
    await this.#pause(GRACE)
    await Promise.all(differences.map((difference) => this.#judge(difference, check.request.policy.source)))
  }

  async #runInTurn(check: Check): Promise<Difference[]> {
    const { soFar } = check.request.policy
    if (this.#running < MOST_RUNNING) this.#running++
    else if (!(await new Promise((tell) => this.#waiting.push(tell)))) return []

    const running = this.#isClosed || soFar.invalidates ? Promise.resolve([]) : check.run()
    await this.#pause(Math.max(LONGEST_WAIT, 2 * soFar.longestLoad), running)
    const differences = await Promise.race([running, undefined])
    // An origin that hangs is spared the checks that have queued up for it.
    if (!differences) this.#dismissWaiting()
    if (this.#waiting.length) this.#waiting.shift()?.(true)
    else this.#running--
    return differences ?? []
  }

  #dismissWaiting(): void {
    for (const tell of this.#waiting.splice(0)) tell(false)
  }

  async #judge({ key, basis, path }: Difference, source: Source): Promise<void> {
    const { store, invalidator, events } = this.access
    const slot = slotOf(key)
    if (this.#isClosed || this.#judging.has(slot)) return
    this.#judging.add(slot)
    if (await store.holds(basis)) {
      await invalidator.sendOrReport({ keys: [key.text], tags: [], all: false }, source)
      events.mismatched(key.text, source, path)
    }
    this.#judging.delete(slot)
  }

  async #pause(milliseconds: number, until?: Promise<unknown>): Promise<void> {
    if (!this.#isClosed) await this.#pauses.wait(milliseconds, until)
  }
}

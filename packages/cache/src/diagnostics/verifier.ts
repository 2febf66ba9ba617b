import { WrapError, warn } from '@wrap/core'
import { endOfWrites } from '../engine/context/writes.js'
import type { EngineState } from '../engine/load/state.js'
import type { Source } from '../engine/policy.js'
import type { Item, Request } from '../engine/request/request.js'
import type { Entry } from '../engine/store.js'
import { slotOf } from '../keys/key.js'
import { Background, Semaphore, withResolver } from '../scheduling/background.js'
import { timeLimit } from '../scheduling/time.js'
import { Check, type Difference } from './check.js'

const MOST_RUNNING = 4
/** With those that wait for their turn or their verdict. Further hits go unchecked. */
const MOST_UNDER_WAY = 100
/** How long to wait for a method, or for this process's writes. */
const LONGEST_WAIT = 10_000
/** For an invalidation that another process, or code that is no cached write, is about to send. */
const GRACE = 250

/** Checks hits in the background, and reports a difference that no invalidation explains. */
export class Verifier {
  readonly #background = new Background()
  readonly #running = new Semaphore(MOST_RUNNING)
  readonly #unstarted = new Map<Request, Check>()
  /** The entries that are being reported. Other checks of them find the same. */
  readonly #judging = new Set<string>()
  readonly #pauses = new Set<(how: 'over' | 'again') => void>()
  /** The calls of `idle`. Only while there are any does a pause keep the process alive. */
  #watchers = 0
  #hangs = 0
  #isClosed = false

  constructor(private readonly engine: EngineState) {}

  /** Call it before the caller has the result. */
  check(request: Request, item: Item, entry: Entry): void {
    if (request.policy.soFar.invalidates) return
    if (!this.#unstarted.has(request) && this.#background.size < MOST_UNDER_WAY) {
      const check = new Check(this.engine, request)
      this.#unstarted.set(request, check)
      this.#background.add(this.#verify(check))
    }
    this.#unstarted.get(request)?.add(item, entry)
  }

  async idle(): Promise<void> {
    // With new timers, since a test may have dropped the old ones along with its fake clock.
    if (this.#watchers++ === 0) for (const end of this.#pauses) end('again')
    await this.#background.idle()
    this.#watchers--
  }

  close(): void {
    this.#isClosed = true
    for (const end of this.#pauses) end('over')
  }

  async #verify(check: Check): Promise<void> {
    // The caller goes first: even the start of a method may be slow.
    await this.#pause(0)
    this.#unstarted.delete(check.request)
    const differences = await this.#runInTurn(check)
    if (!differences?.length) return
    await this.#pause(LONGEST_WAIT, endOfWrites())
    await this.#pause(GRACE)
    await Promise.all(differences.map((difference) => this.#judge(difference, check.request.policy.source)))
  }

  async #runInTurn(check: Check): Promise<Difference[] | undefined> {
    const { soFar } = check.request.policy
    const hangs = this.#hangs
    await this.#running.enter()
    // An origin that hangs is spared the checks that have queued up for it.
    const running = this.#isClosed || soFar.invalidates || hangs < this.#hangs ? Promise.resolve([]) : check.run()
    await this.#pause(Math.max(LONGEST_WAIT, 2 * soFar.longestLoad), running)
    const differences = await Promise.race([running, undefined])
    if (!differences) this.#hangs++
    this.#running.leave()
    return differences
  }

  async #judge({ key, basis, path }: Difference, source: Source): Promise<void> {
    const { store, invalidator, events } = this.engine
    const slot = slotOf(key)
    if (this.#isClosed || this.#judging.has(slot)) return
    this.#judging.add(slot)
    if (await store.holds(basis)) {
      await invalidator.sendOrReport({ keys: [key.text], tags: [], all: false }, source)
      const problem = new WrapError(
        'MISMATCH',
        'a hit differs from what the method returns now. Make the write that changed it invalidate the entry, or add to the key what the result depends on. If it varies by itself, set verify: 0 on the method.',
      )
      if (events.isHeard('mismatch')) events.emit('mismatch', { key: key.text, source: source.label, path })
      else warn(source, problem, `They first differ at ${path}. The entry was invalidated.`)
    }
    this.#judging.delete(slot)
  }

  async #pause(milliseconds: number, until?: Promise<unknown>): Promise<void> {
    if (this.#isClosed) return
    const { promise, resolve: end } = withResolver<'over' | 'again'>()
    this.#pauses.add(end)
    void until?.then(() => end('over'))
    const how = await timeLimit(promise, milliseconds, !this.#watchers)
    this.#pauses.delete(end)
    if (how === 'again') await this.#pause(milliseconds, until)
  }
}

import { WrapError } from '@wrap/core'
import type { Position } from '../../../engine/basis.js'
import { ALL } from '../../../keys/key.js'
import { detached, inBackground, nextMoment } from '../../../scheduling/time.js'
import type { MemoryStore } from '../../memory/memory-store.js'
import { isStoreTimeout, storeError } from '../../remote/health.js'
import type { RedisLink } from '../link.js'
import { sendSteps, stepOf } from '../protocol/commands.js'
import { withAdvice } from '../protocol/refusals.js'

/** A leased tier makes so many after its last call, and then sends nothing. */
const READS_AHEAD = 2
/** The next read starts with time for so many like the last, before the lease ends. */
const ROOM_FOR_READS = 3
/** Each brings all that the tier has not yet heard, which after a pause may be the whole journal. */
const MOST_OVERLAPPING = 4

/** `caught up`: all invalidations that had resolved when the read was sent have been heard of. */
type News = 'caught up' | 'failed' | 'timed out'

/** The names are by turns a token's key and its count. They are `false` if there are none, and absent if some are lost. */
type Reply = [head: string, hasLease: boolean, names?: string[] | false]

/** When a lease ends, by either clock: a machine that is frozen may stop the monotonic one. */
interface End {
  readonly at: number
  readonly byDate: number
}
const OVER: End = { at: 0, byDate: 0 }

/** Reads Redis's journal into that of a local tier, and holds the tier's lease. */
export class JournalReader {
  #leaseEnd = OVER
  /** Reads that were sent before this moment bring no lease. */
  #revokedAt = 0
  #unsent: Promise<News> | undefined
  /** Oldest first, each with the end of the lease that it may bring. */
  readonly #underWay: { readonly news: Promise<News>; readonly end: End }[] = []
  #readsAheadLeft = 0
  #isReadingAhead = false

  /** @param life How long the journal must outlast a read. */
  constructor(
    private readonly link: RedisLink,
    private readonly memory: MemoryStore,
    private readonly life: number,
    private readonly lease: number,
  ) {}

  /** Whether a call that starts now may be served with no read. While calls keep asking, it reads ahead. */
  holdsLease(): boolean {
    this.#readsAheadLeft = READS_AHEAD
    if (!this.#isReadingAhead && this.link.position) void detached(() => this.#readAhead())
    return performance.now() < this.#leaseEnd.at && Date.now() < this.#leaseEnd.byDate
  }

  revokeLease(): void {
    this.#leaseEnd = OVER
    this.#revokedAt = nextMoment()
  }

  /** Starts again from another journal's position, with no copy. */
  restart(position: Position): void {
    this.revokeLease()
    this.memory.journal.restart(position)
    this.memory.moveTo(position, true)
  }

  /** For a call that starts now. A read that has been sent may predate the call, and does only if it brings a lease for it. */
  catchUp(): Promise<News> {
    const read = this.#underWay.at(-1)
    if (!read || performance.now() >= read.end.at || Date.now() >= read.end.byDate) return this.#readSoon()
    return read.news.then((news) =>
      news === 'timed out' || this.#leaseEnd.at >= read.end.at ? news : this.#readSoon(),
    )
  }

  async #readAhead(): Promise<void> {
    this.#isReadingAhead = true
    while (this.#readsAheadLeft-- > 0) {
      const start = performance.now()
      const news = await this.#readSoon()
      const took = performance.now() - start
      const pause =
        news === 'caught up' ? Math.min(this.lease / 2, this.lease - ROOM_FOR_READS * took) - took : this.lease
      if (pause > 0) await new Promise((resume) => inBackground(() => resume(undefined), pause))
    }
    this.#isReadingAhead = false
  }

  /** The calls of a tick share one read. */
  #readSoon(): Promise<News> {
    this.#unsent ??= detached(() =>
      Promise.resolve(this.#underWay.at(-MOST_OVERLAPPING)?.news).then((earlier) => {
        this.#unsent = undefined
        if (earlier === 'timed out') return earlier
        const end = this.lease ? { at: performance.now() + this.lease, byDate: Date.now() + this.lease } : OVER
        const read = {
          news: this.#read(end).finally(() => this.#underWay.splice(this.#underWay.indexOf(read), 1)),
          end,
        }
        this.#underWay.push(read)
        return read.news
      }),
    )
    return this.#unsent
  }

  /** With no answer the position stays good, and a later call goes on from it. */
  async #read(end: End): Promise<News> {
    const { link, memory } = this
    const [from, sentAt] = [memory.journal.position, nextMoment()]
    const step = stepOf('follow', link.journalKeys, this.life, from.journal, from.count, Math.ceil(this.lease))
    await link.masters.of(step.key).send('read', sendSteps, [step])
    if (!step.isAnswered) {
      if (step.failure && !(step.failure instanceof WrapError))
        link.masters.report(storeError(withAdvice(step.failure)))
      return isStoreTimeout(step.failure) ? 'timed out' : 'failed'
    }

    const [head, hasLease, names]: Reply = JSON.parse(step.reply as string)
    const mayBringLease = hasLease && sentAt > this.#revokedAt
    const [now, position] = [memory.journal.position, link.notePosition(head) as Position]
    // A read that overlapped this one may have brought it all.
    if (position.journal !== now.journal || position.count > now.count) {
      if (names && from.journal === now.journal && from.count <= now.count) this.#hear(names, position)
      else this.restart(position)
    }
    if (mayBringLease && end.at > this.#leaseEnd.at) this.#leaseEnd = end
    return 'caught up'
  }

  #hear(names: readonly string[], position: Position): void {
    const { journal } = this.memory
    const start = this.link.keys.tokenPrefix.length
    let isCleared = false
    for (let place = 0; place < names.length; place += 2) {
      const [name, count] = [(names[place] as string).slice(start), Number(names[place + 1])]
      if (count > journal.position.count) journal.add(name, count)
      isCleared ||= name === ALL
    }
    this.memory.moveTo(position, isCleared)
  }
}

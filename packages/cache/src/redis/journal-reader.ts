import { WrapError } from '@wrap/core'
import type { Events } from '../engine/events.js'
import { isStoreTimeout } from '../remote/store-error.js'
import type { StoreKeys } from '../remote/store-keys.js'
import { makeToken } from '../remote/token.js'
import { Background } from '../scheduling/background.js'
import { detached } from '../scheduling/detached.js'
import { inBackground } from '../scheduling/time-limit.js'
import { sendFollow, sendSteps } from './commands.js'
import { packToken } from './envelope.js'
import type { Leases } from './leases.js'
import type { Masters } from './masters.js'
import { isRefusal } from './refusals.js'
import { Step } from './scripts.js'

/** How often a process that uses the journal gives it more time. The journal outlasts that by the time of a copy. */
const RENEWAL = 30_000
const LONGEST_JOURNAL_LIFE = 86_400_000
/** How long to do without a journal that the server has refused. */
const PAUSE = 1000
/** Reads overlap, so each asks for little. One that finds more than this leaves the rest to a single reader. */
const PAGE = { usual: 100, ofBacklog: 2000 }
/** A leased tier makes so many after its last call, and then sends nothing. */
const READS_AHEAD = 2
/** The next read starts with time for so many like the last, before the lease ends. */
const ROOM_FOR_READS = 3

type Item = readonly [id: string, fields: readonly ['mark', string, 'token'?, string?]]

/** `caught up`: all invalidations that had resolved when the read was sent have been heard of. */
export type News = 'caught up' | 'failed' | 'timed out'

interface Tier {
  /** A token has been destroyed, or may have been. */
  changed(storeKey: string): void
  /** Any token may have changed without notice. */
  lost(): void
  readonly masters: Masters
  readonly keys: StoreKeys
  readonly events: Events
  readonly leases: Leases
}

/** Reads the journal for a local tier, on from where this process last stopped. */
export class JournalReader {
  /** The id and the mark of an item. All that the journal names up to there has been dropped, or was never here. */
  #position: string | undefined
  #unsent: Promise<News> | undefined
  #backlog: Promise<News> | undefined
  readonly #background = new Background()
  /** When next to ask for a position, by `performance.now()`. That also keeps the journal in being. */
  #askAt = 0
  #hasReportedRefusal = false
  // The lease ends by either clock, since a machine that is frozen may stop the monotonic one.
  #leaseEnd = 0
  #leaseEndByDate = 0
  #readsAheadLeft = 0
  #isReadingAhead = false
  /** The latest read that is under way, and when the lease that it may bring would end. */
  #underWay: { readonly news: Promise<News>; readonly end: number; readonly endByDate: number } | undefined

  /** @param copyLife The longest that the tier keeps a copy. */
  constructor(
    private readonly tier: Tier,
    private readonly copyLife: number,
    private readonly lease: number,
  ) {}

  isLive(): boolean {
    if (performance.now() >= this.#askAt) this.#background.add(detached(() => this.#askForPosition()))
    return this.#position !== undefined
  }

  /** Whether a call that starts now may be served with no read. While calls keep asking, it reads ahead. */
  holdsLease(): boolean {
    this.#readsAheadLeft = READS_AHEAD
    if (!this.#isReadingAhead && this.#position) void detached(() => this.#readAhead())
    return performance.now() < this.#leaseEnd && Date.now() < this.#leaseEndByDate
  }

  /** Gives nothing unless a lease vouches that the position is a recent one. */
  leasedPosition(): string | undefined {
    return this.lease && this.holdsLease() ? this.#position : undefined
  }

  /** For a call that starts now. A read that has been sent may predate the call, and does only if it brings a lease for it. */
  catchUp(): Promise<News> {
    const read = this.#underWay
    if (!read || performance.now() >= read.end || Date.now() >= read.endByDate) return this.#readSoon()
    return read.news.then((news) => (news === 'timed out' || this.#leaseEnd >= read.end ? news : this.#readSoon()))
  }

  idle(): Promise<void> {
    return this.#background.idle()
  }

  async #readAhead(): Promise<void> {
    this.#isReadingAhead = true
    while (this.#readsAheadLeft-- > 0 && this.#position) {
      const start = performance.now()
      await this.#readSoon()
      const took = performance.now() - start
      const pause = Math.min(this.lease / 2, this.lease - ROOM_FOR_READS * took) - took
      if (pause > 0) await new Promise((resume) => inBackground(() => resume(undefined), pause))
    }
    this.#isReadingAhead = false
  }

  /** The calls of a tick share one read. */
  #readSoon(): Promise<News> {
    this.#unsent ??= detached(() =>
      Promise.resolve(this.#backlog).then((news = 'caught up') => {
        this.#unsent = undefined
        return news === 'caught up' && this.isLive() ? this.#readOn() : news === 'timed out' ? news : 'failed'
      }),
    )
    return this.#unsent
  }

  #readOn(): Promise<News> {
    const [end, endByDate] = [performance.now() + this.lease, Date.now() + this.lease]
    const news: Promise<News> = this.#readPage(PAGE.usual).then((page) => {
      if (this.#underWay?.news === news) this.#underWay = undefined
      if (page !== 'more') return page
      this.#backlog ??= this.#readBacklog()
      return this.#readSoon()
    })
    if (this.lease) this.#underWay = { news, end, endByDate }
    return news
  }

  async #readBacklog(): Promise<News> {
    let news: News | 'more' = 'more'
    while (news === 'more') news = await this.#readPage(PAGE.ofBacklog)
    this.#backlog = undefined
    return news
  }

  /** With no answer the position stays good, and a later call goes on from it. */
  async #readPage(count: number): Promise<News | 'more'> {
    const { masters, keys, leases } = this.tier
    const from = this.#position
    if (!from) return 'failed'
    const [sentAt, sentAtByDate] = [performance.now(), Date.now()]
    const page = new Step('follow', keys.journal, from.slice(0, from.indexOf(' ')), `${count}`)
    const record = this.lease ? new Step('lease', leases.key, `${this.lease}`) : undefined
    await masters.of(page.key).send('read', record ? [record, page] : [page], record ? sendSteps : sendFollow)

    if (!page.isAnswered && !isRefusal(page.failure)) return isStoreTimeout(page.failure) ? 'timed out' : 'failed'
    const items = (page.reply ?? []) as readonly Item[]
    if (!this.#hear(items, from)) return 'failed'
    if (items.length === count) return 'more'
    if (record?.isAnswered && sentAt + this.lease > this.#leaseEnd) {
      this.#leaseEnd = sentAt + this.lease
      this.#leaseEndByDate = sentAtByDate + this.lease
    }
    return 'caught up'
  }

  /** Says whether the items are all that followed a position. That its own item is still there proves it. */
  #hear(items: readonly Item[], from: string): boolean {
    if (!items[0] || positionOf(items[0]) !== from) {
      if (this.#position === from) this.#lose()
      return false
    }
    // A read that overlapped this one may have heard some of them.
    const heard = from === this.#position ? 0 : items.findIndex((item) => positionOf(item) === this.#position)
    for (const [, fields] of items.slice(Math.max(heard, 0) + 1)) this.tier.changed(fields[3] as string)
    if (heard >= 0) this.#position = positionOf(items.at(-1) as Item)
    return true
  }

  #lose(): void {
    this.#position = undefined
    this.#askAt = 0
    this.#leaseEnd = 0
    this.tier.lost()
  }

  async #askForPosition(): Promise<void> {
    const { masters, keys, events } = this.tier
    const life = Math.ceil(2 * RENEWAL + Math.min(this.copyLife, LONGEST_JOURNAL_LIFE))
    const step = new Step('position', keys.journal, packToken(makeToken(life, false)), `${life}`)
    this.#askAt = Infinity
    await masters.of(step.key).send('read', [step], sendSteps)
    this.#askAt = performance.now() + (step.reply ? RENEWAL : PAUSE)
    if (step.reply) this.#position ??= step.reply as string
    else if (step.isAnswered && !this.#hasReportedRefusal) {
      this.#hasReportedRefusal = true
      const message =
        'Redis refuses the journal, so the local tier is bypassed. It needs Redis 6.2, room to write, and XADD, XRANGE and XREVRANGE for every process.'
      events.failed(new WrapError('NO_NOTICES', message))
    }
  }
}

function positionOf([id, [, mark]]: Item): string {
  return `${id} ${mark}`
}

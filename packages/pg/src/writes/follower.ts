import type { Definitions } from '../definitions/definitions.js'
import type { Links } from '../reads/links.js'
import type { Store } from '../store.js'
import { EVERYTHING } from '../tags.js'
import { Changes } from './changes.js'
import type { Log, Poll } from './log.js'
import { hasEnded, type Position, parsePosition, reachesBackTo } from './position.js'
import { type Receipts, receiptFor } from './receipts.js'

/** Between looks at the definitions, which cost the database far more than a poll. */
const DEFINITIONS_INTERVAL = 1000

export interface Round {
  /** Whether to look at the definitions, however lately that was done. */
  isThorough: boolean
  /** How long to wait for tracked clients to invalidate their own writes. */
  patience: number
  /** Ends every tracked entry, as after a gap. */
  startsOver: boolean
}

/** Brings a store in step with a database. Its position is in the store, so the processes on it share the work. */
export class Follower {
  /** The stored record as it last was, and how far this tracker has got from there without finding anything. */
  #last: { text: string; position: Position } | undefined
  #looked = { at: Number.NEGATIVE_INFINITY, snapshot: '' }

  constructor(
    private readonly record: string,
    private readonly log: Log,
    private readonly definitions: Definitions,
    private readonly receipts: Receipts,
    private readonly store: Store,
    private readonly links: Links,
  ) {}

  /** Resolves once every write that was committed before the call is invalidated. Rounds must not overlap. */
  async follow({ isThorough, patience, startsOver }: Round): Promise<void> {
    const [text] = await this.store.read([this.record])
    const stored = text !== undefined && text === this.#last?.text ? this.#last.position : parsePosition(text)
    const poll = await this.log.since(stored?.snapshot)
    const from = stored && !startsOver && !poll.hadLapsed && reachesBackTo(stored, poll) ? stored : undefined

    for (const { subject } of poll.writes) this.links.noteWrite(subject)
    const mayLackWrites = !!from && hasEnded(from.snapshot, poll.snapshot, from.doubtBelow)
    if (mayLackWrites) await this.store.invalidate([EVERYTHING])
    else if (from) await this.#invalidate(poll, patience)

    const position: Position = {
      epoch: poll.epoch as string,
      snapshot: poll.snapshot,
      until: poll.until,
      doubtBelow: from?.doubtBelow ?? poll.now.xid,
      definitions: await this.#followDefinitions(from?.definitions, poll.snapshot, isThorough),
    }
    const hasMoved = mayLackWrites || poll.writes.length > 0 || !from || !differsOnlyInSnapshot(from, position)
    const written = hasMoved ? JSON.stringify(position) : (text as string)
    if (hasMoved) await this.store.write(this.record, written)
    this.#last = { text: written, position }
  }

  async #invalidate({ writes, server }: Poll, patience: number): Promise<void> {
    const receiptOf = ({ xid }: Poll['writes'][number]): string => (xid ? receiptFor(server, xid) : '')
    const heard = writes.filter(({ xid }) => xid)
    await Promise.all([
      this.store.invalidate(new Changes(writes.filter(({ xid }) => !xid)).tags),
      this.receipts.missing([...new Set(heard.map(receiptOf))], patience).then((receipts) => {
        const missing = new Set(receipts)
        return this.store.invalidate(new Changes(heard.filter((write) => missing.has(receiptOf(write)))).tags)
      }),
    ])
  }

  /** DDL takes a transaction's id, so there has been none while the snapshot is the same. */
  async #followDefinitions(stored: string | undefined, snapshot: string, isThorough: boolean): Promise<string> {
    const at = performance.now()
    const isTime = snapshot !== this.#looked.snapshot && (isThorough || at - this.#looked.at >= DEFINITIONS_INTERVAL)
    if (!isTime && stored !== undefined && stored === this.definitions.known?.digest) return stored
    const digest = await this.definitions.follow(stored)
    this.#looked = { at, snapshot }
    return digest
  }
}

function differsOnlyInSnapshot(one: Position, other: Position): boolean {
  return JSON.stringify({ ...one, snapshot: '' }) === JSON.stringify({ ...other, snapshot: '' })
}

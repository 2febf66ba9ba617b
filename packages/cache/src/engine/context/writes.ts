import type { Invalidation } from '../../keys/key.js'
import { processWide } from '../../process-wide.js'
import { Spans } from '../../scheduling/async-context.js'
import { Changes, type WriteScope } from './changes.js'

/** Sends one cache's invalidations. Never rejects. */
export type Send = (invalidation: Invalidation) => Promise<unknown>

const transactions = /* @__PURE__ */ processWide('transactions', () => new Spans<Transaction>())

/** The invalidations that wait for one transaction to end. */
class Transaction {
  /** Nested transactions have these in common: each sees what the others have written. */
  readonly changes: Changes
  readonly #gathered = new Map<Send, { keys: Set<string>; tags: Set<string>; all: boolean }>()

  constructor(
    readonly outer: Transaction | undefined,
    readonly cachedReads: boolean,
  ) {
    this.changes = outer?.changes ?? new Changes()
  }

  gather(send: Send, invalidation: Invalidation): void {
    const gathered = this.#gathered.get(send) ?? { keys: new Set(), tags: new Set(), all: false }
    this.#gathered.set(send, gathered)
    for (const key of invalidation.keys) gathered.keys.add(key)
    for (const tag of invalidation.tags) gathered.tags.add(tag)
    gathered.all ||= invalidation.all
    this.changes.add(invalidation)
  }

  sendAll(): Promise<unknown> {
    const sent = Array.from(this.#gathered, ([send, { keys, tags, all }]) =>
      send({ keys: [...keys], tags: [...tags], all }),
    )
    // A connection that was opened in the transaction keeps this object.
    this.#gathered.clear()
    if (!this.outer) this.changes.addEverything()
    return Promise.all(sent)
  }
}

export function isInTransaction(): boolean {
  return transactions.around.length > 0
}

/** Whether the running code's transaction has `cachedReads`. In a browser, all that are open must. */
export function transactionTakesHits(): boolean {
  return transactions.current?.cachedReads ?? transactions.around.every(({ cachedReads }) => cachedReads)
}

export function changesOfTransactions(): readonly Changes[] {
  const { around } = transactions
  return around.length ? around.map(({ changes }) => changes) : (around as readonly never[])
}

/**
 * Leaves an invalidation to the end of the transaction that it is made in, and says whether there is one. A browser
 * cannot tell, so there it has to be sent now, and again at the end of each that is open.
 */
export function postpone(send: Send, invalidation: Invalidation): boolean {
  const own = transactions.current
  for (const transaction of own ? [own] : transactions.around) transaction.gather(send, invalidation)
  return own !== undefined
}

/** What an inner transaction sends at its end is postponed again, by the outer one. */
export async function runInTransaction<Result>(work: () => Promise<Result>, cachedReads: boolean): Promise<Result> {
  const transaction = new Transaction(transactions.current, cachedReads)
  try {
    return await transactions.run(transaction, work)
  } finally {
    await transaction.sendAll()
  }
}

export function runOutsideTransactions<Result>(work: () => Promise<Result>): Promise<Result> {
  return transactions.run(undefined, work)
}

/** The run of a method that invalidates. */
interface RunningWrite {
  readonly outer: RunningWrite | undefined
  readonly changes: Changes
}

const writes = /* @__PURE__ */ processWide('writes', () => new Spans<RunningWrite>())
/** Calls that invalidate, and transactions. Until one ends, its data may have changed with no invalidation sent. */
const underWay = /* @__PURE__ */ processWide('writes under way', () => new Set<Promise<unknown>>())

/** Those of the writes and the transactions that the running code is part of, if there are any. */
export function changesAround(): readonly Changes[] | undefined {
  const ofWrites = writes.around
  const ofTransactions = changesOfTransactions()
  if (!ofWrites.length && !ofTransactions.length) return undefined
  return [...ofWrites.map(({ changes }) => changes), ...ofTransactions]
}

/** Runs a method that will invalidate, so that the calls which it makes are not served what it changes. */
export function runAsWrite(scope: WriteScope, method: () => Promise<unknown>): Promise<unknown> {
  const changes = new Changes()
  changes.begin(scope)
  return writes.run({ outer: writes.current, changes }, method)
}

/** Follows a call that invalidates, or a transaction, until its invalidation has been sent or postponed. */
export async function followWrite<Result>(start: () => Promise<Result>, scope?: WriteScope): Promise<Result> {
  const ends = scope ? changesOfTransactions().map((changes) => changes.begin(scope)) : []
  const write = start()
  underWay.add(write)
  try {
    return await write
  } finally {
    underWay.delete(write)
    for (const end of ends) end()
  }
}

/** Resolves when those that have begun by now have ended. */
export function endOfWrites(): Promise<unknown> {
  return Promise.allSettled(underWay)
}

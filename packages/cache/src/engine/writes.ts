import { processWide } from '../process-wide.js'
import { Spans } from '../scheduling/spans.js'
import { Changes, type WriteScope } from './changes.js'
import { changesOfTransactions } from './transaction.js'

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

import { AsyncResource } from 'node:async_hooks'
import { outsideTransaction } from '@wrap/cache'

/** Runs the tracker's own work outside the load or transaction that set it off. */
export type Detached = <Result>(work: () => Promise<Result>) => Promise<Result>

export function detachedFromLater(): Detached {
  const now = new AsyncResource('wrap:pg')
  return (work) => now.runInAsyncScope(() => outsideTransaction(work))
}

import type { AsyncLocalStorage } from 'node:async_hooks'

/** The loads that the running code was called from. Numbers, since a timer or socket made in a load keeps them. */
type Chain = readonly number[]

let storage: AsyncLocalStorage<Chain> | undefined
let running = 0
/** All that a browser can know: the loads that have not yet reached their first `await`. */
let synchronous: Chain = []

/** The loads that the running code is part of. If it waited for one of them, it would wait for itself. */
export function enclosingLoads(): Chain {
  return (running > 0 && storage?.getStore()) || synchronous
}

export async function runAsLoad(id: number, load: () => Promise<unknown>): Promise<unknown> {
  const hooks = storage ? undefined : globalThis.process?.getBuiltinModule?.('node:async_hooks')
  storage ??= hooks && new hooks.AsyncLocalStorage()
  running++
  try {
    return await start([...enclosingLoads().slice(-100), id], load)
  } finally {
    // Before Node 24 an active storage slows down every promise in the process, so it is on only during loads.
    if (--running === 0) storage?.disable()
  }
}

function start(chain: Chain, load: () => Promise<unknown>): Promise<unknown> {
  if (storage) return storage.run(chain, load)
  const outer = synchronous
  synchronous = chain
  try {
    return load()
  } finally {
    synchronous = outer
  }
}

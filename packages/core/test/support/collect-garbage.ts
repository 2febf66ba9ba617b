import { setImmediate } from 'node:timers/promises'

/** For scripts under `runScript`. A `WeakRef` keeps its target until the turn ends, and finalizers run later still. */
export async function collectGarbage() {
  for (let round = 0; round < 4; round++) {
    await setImmediate()
    globalThis.gc()
  }
  return process.memoryUsage().heapUsed
}

import { processWide } from '../process-wide.js'
import { currentFrame, type Frame } from './frames.js'

/** For the id of each load, the calls in other loads that are waiting for it, on any cache. */
const waits = /* @__PURE__ */ processWide('waits', () => new Map<number, Set<{ readonly from: Frame }>>())

/** Records that the running code waits for a load. Returns a function to call when it no longer does. */
export function noteWait(loadId: number): () => void {
  const from = currentFrame()
  if (!from) return () => {}
  const wait = { from }
  const all = waits.get(loadId) ?? new Set()
  waits.set(loadId, all.add(wait))
  return () => {
    if (all.delete(wait) && !all.size) waits.delete(loadId)
  }
}

/** Whether a load cannot end before the running code does: it encloses that code, or waits for a load that cannot. */
export function waitsForRunningCode(loadId: number): boolean {
  // A set's loop also visits what is added meanwhile.
  const heldUp = new Set([currentFrame()])
  for (const frame of heldUp) {
    if (!frame) continue
    heldUp.add(frame.outer)
    if (!frame.dependencies) continue
    if (frame.id === loadId) return true
    for (const { from } of waits.get(frame.id) ?? []) heldUp.add(from)
  }
  return false
}

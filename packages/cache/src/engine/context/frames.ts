import { currentScope } from '@wrap/core'
import { onStack } from '@wrap/core/internal'
import { processWide } from '../../process-wide.js'
import { AsyncContext, isAnyContextOpen } from '../../scheduling/async-context.js'
import type { TrackRecord } from '../policy.js'
import type { Dependencies } from './dependencies.js'

/** One load among those that the running code was called from. Once over it holds little, since a socket may keep it. */
export interface Frame {
  readonly id: number
  /** That of the load's method. */
  readonly soFar: TrackRecord
  /** Whether it is a check by `verify`, or part of one. */
  readonly isCheck: boolean
  /** Whether it began in a scope. One that its method opens is no request's. */
  readonly isInScope: boolean
  outer: Frame | undefined
  /** What the load has gathered. Absent once its method has ended. */
  dependencies: Dependencies | undefined
}

const state = /* @__PURE__ */ processWide('nesting', () => ({
  context: new AsyncContext<Frame>(),
  /** All that a browser can know: the loads that have not yet reached their first `await`, and those that are running. */
  synchronous: undefined as Frame | undefined,
  running: new Set<Frame>(),
}))

/** For the id of each load, the calls in other loads that are waiting for it, on any cache. */
const waits = /* @__PURE__ */ processWide('waits', () => new Map<number, Set<{ readonly from: Frame }>>())

/** The innermost load that the running code is part of. */
export function currentFrame(): Frame | undefined {
  return nearestOpen(state.context.value ?? state.synchronous)
}

/** Whether the running code is part of a load, or in a browser may be. */
export function mayBeInLoad(): boolean {
  return state.running.size > 0 || currentFrame() !== undefined
}

/** The innermost load that passes a test, from a frame outwards. */
export function findFrame(start: Frame | undefined, test: (frame: Frame) => boolean): Frame | undefined {
  let frame = nearestOpen(start)
  while (frame && !test(frame)) frame = nearestOpen(frame.outer)
  return frame
}

/** In a browser, which cannot follow code across an `await`, all the loads that the running code may be part of. */
export function unfollowedFrames(): ReadonlySet<Frame> {
  return state.running
}

/** Records that the running code invalidates, and so do all the loads that it is part of. */
export function noteInvalidating(): void {
  for (let frame = currentFrame(); frame; frame = nearestOpen(frame.outer)) frame.soFar.invalidates = true
}

/** Only a `nested` load is part of the running code. That code waits for neither a `detached` one nor a `check`. */
export function createFrame(id: number, role: 'nested' | 'detached' | 'check', dependencies: Dependencies): Frame {
  const outer = role === 'nested' && isAnyContextOpen() ? currentFrame() : undefined
  const { soFar } = dependencies.policy
  return { id, soFar, isCheck: role === 'check' || !!outer?.isCheck, isInScope: !!currentScope(), outer, dependencies }
}

/** Starts a method in a frame. Call `leaveFrame` once it has settled. */
export function enterFrame<Result>(frame: Frame, method: () => Result): Result {
  return state.context.enter(frame, () => {
    if (state.context.isAvailable) return onStack(method)
    const outer = state.synchronous
    state.synchronous = frame
    state.running.add(frame)
    try {
      return onStack(method)
    } finally {
      state.synchronous = outer
    }
  })
}

export function leaveFrame(frame: Frame): void {
  if (frame.dependencies) frame.dependencies.isOpen = false
  frame.dependencies = undefined
  // Or loads that each start the next would make one endless chain.
  frame.outer &&= nearestOpen(frame.outer)
  if (state.running.size) state.running.delete(frame)
  state.context.leave()
}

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

/** Work that nobody awaited may outlive the load that it began in. */
function nearestOpen(start: Frame | undefined): Frame | undefined {
  let frame = start
  while (frame && !frame.dependencies) frame = frame.outer
  return frame
}

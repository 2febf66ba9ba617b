import { type Method, siteOf } from '@wrap/core'
import { Memoized } from '../engine/memoized.js'
import { type MemoOptions, planForArguments } from '../engine/plan.js'

/** Lets `memoOf` find the engine behind a memoized function. */
export const memoizedFunctions: WeakMap<object, Memoized> = new WeakMap()

export function memoizeFunction(fn: Method, options: MemoOptions): Method {
  const engine = new Memoized(planForArguments(siteOf(fn), options))
  const plain = engine.wrap(fn)
  function memoized(this: unknown, ...args: unknown[]): unknown {
    return this === undefined ? plain(...args) : engine.call(fn.bind(this), args, this)
  }
  memoizedFunctions.set(memoized, engine)
  return Object.defineProperties(memoized, { name: { value: fn.name }, length: { value: fn.length } })
}

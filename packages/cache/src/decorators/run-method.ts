import { type Method, WrapError } from '@wrap/core'
import type { Plan } from './plan.js'

/** Rejects, and never throws. */
export function runMethod({ site }: Plan, method: Method, args: readonly unknown[]): Promise<unknown> {
  try {
    const result = method(...args)
    if (typeof result?.then === 'function') return Promise.resolve(result)
    throw new WrapError(
      'NOT_ASYNC',
      `${site.label}: a cached method must return a promise, but this one returned ${typeof result}. Make it async, or use @Memo from @wrap/memo.`,
    )
  } catch (error) {
    return Promise.reject(error)
  }
}

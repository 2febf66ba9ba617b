import { WrapError } from '@wrap/core'
import type { CacheObject } from '../cache/cache-object.js'
import type { Request } from '../engine/request.js'
import { plainText } from '../keys/key-text.js'
import type { TextList } from '../keys/text-list.js'
import type { Plan } from './plan.js'

/**
 * Works out what a call will invalidate. The arguments are read now, since the method may change them. What cannot be
 * keyed is reported, and does not stop the rest.
 */
export function invalidationOf(
  { invalidates, isPut, key, site }: Plan,
  { engine: { classes, events } }: CacheObject,
  target: unknown,
  args: readonly unknown[],
): Request['invalidation'] {
  if (!invalidates) return undefined

  function report(cause: unknown): void {
    const reason =
      cause instanceof WrapError ? cause.message : 'its function threw the cause of this error. Make it return a list.'
    events.failed(new WrapError('INVALIDATION_FAILED', `an invalidation failed: ${reason}`, { cause }), site)
  }

  function start(list: TextList): (result: unknown) => string[] {
    const ofCall = list.ofCall(target, args, classes, report)
    const ofResult = list.ofResult(target, args, classes, report)
    return (result) => [...ofCall, ...ofResult(result)]
  }

  function ownKey(): string[] {
    try {
      return [plainText(key?.(target, args, classes, 'text').text, 'a key')]
    } catch (problem) {
      report(problem)
      return []
    }
  }

  const own = isPut ? ownKey() : []
  const keysOf = start(invalidates.keys)
  const tagsOf = start(invalidates.tags)
  return (result) => {
    const keys = [...own, ...keysOf(result)]
    const tags = tagsOf(result)
    return keys.length || tags.length ? { keys, tags, all: false } : undefined
  }
}

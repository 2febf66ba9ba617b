import { WrapError } from '@wrap/core'
import type { CacheObject } from '../cache/cache-object.js'
import type { Request } from '../engine/request.js'
import { plainText } from '../keys/key-text.js'
import type { TextList } from '../keys/text-list.js'
import type { Callee } from './call-of-method.js'

/**
 * Works out what a write will invalidate. The arguments are read now, since the method may change them, and what is wrong
 * with them throws. What is wrong with the result shows too late for that, and so clears the cache.
 */
export function invalidationOf(
  { plan: { invalidates, key, site }, target }: Callee,
  { engine: { classes, events } }: CacheObject,
  args: readonly unknown[],
): NonNullable<Request['invalidation']> {
  let problems: unknown[] = []

  function start(list: TextList | undefined): (result: unknown) => string[] {
    const ofCall = list?.ofCall(target, args, classes) ?? []
    const ofResult = list?.ofResult(target, args, classes, (problem) => problems.push(problem))
    if (problems.length) throw problems[0]
    return (result) => [...ofCall, ...(ofResult?.(result) ?? [])]
  }

  const own = key ? [plainText(key(target, args, classes, 'text').text, 'a key')] : []
  const keysOf = start(invalidates?.keys)
  const tagsOf = start(invalidates?.tags)
  return (result) => {
    problems = []
    const [keys, tags, all] = [[...own, ...keysOf(result)], tagsOf(result), problems.length > 0]
    if (all) events.failed(unnamed(problems[0]), site)
    return keys.length || tags.length || all ? { keys, tags, all } : undefined
  }
}

function unnamed(cause: unknown): WrapError {
  const message = `its result does not say what to invalidate, so the whole cache was cleared: ${(cause as Error)?.message}`
  return new WrapError('INVALIDATION_FAILED', message, { cause })
}

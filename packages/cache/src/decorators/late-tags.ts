import type { CacheObject } from '../cache/cache-object.js'
import type { LateTags } from '../engine/request.js'
import type { ResultReader } from '../keys/text-list.js'
import type { Plan } from './plan.js'

const sharedReaders = /* @__PURE__ */ new WeakMap<Plan, WeakMap<CacheObject, LateTags>>()

/**
 * Reads a call's tags from its result, if it has such tags. Where the result is all that they are made of, every call gets
 * the same function, so that an entry need be held against it only once.
 */
export function lateTagsOf(
  plan: Plan,
  cache: CacheObject,
  target: unknown,
  args: readonly unknown[],
): LateTags | undefined {
  if (!plan.tags.readsResult) return undefined
  if (plan.tags.readsCallWithResult) return createReader(plan, cache, target, args)
  const known = sharedReaders.get(plan)?.get(cache)
  if (known) return known
  const read = Object.assign(createReader(plan, cache, undefined, []), { passed: new WeakSet<object>() })
  sharedReaders.set(plan, (sharedReaders.get(plan) ?? new WeakMap()).set(cache, read))
  return read
}

function createReader(
  { tags, policy }: Plan,
  cache: CacheObject,
  target: unknown,
  args: readonly unknown[],
): ResultReader {
  const read = tags.ofResult(target, args, cache.classes)
  return policy.list ? (item) => (item === undefined || item === null ? [] : read(item)) : read
}

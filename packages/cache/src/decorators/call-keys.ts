import { WrapError } from '@wrap/core'
import type { CacheObject } from '../cache/cache-object.js'
import type { LateTags } from '../engine/request.js'
import type { KeyReader } from '../keys/compile-key.js'
import { type Key, NO_KEY } from '../keys/key.js'
import type { ResultReader } from '../keys/text-list.js'
import type { Classes } from '../values/classes.js'
import type { Callee, Keying } from './call-of-method.js'
import type { Plan } from './plan.js'

const sharedReaders = /* @__PURE__ */ new WeakMap<Plan, WeakMap<CacheObject, LateTags>>()

/** For a plan that has a key. Throws when the call cannot be keyed. */
export function keyOfCall(
  { plan, target }: Callee,
  cache: CacheObject,
  args: readonly unknown[],
  { isSkipped, owner }: Keying,
): Key {
  const { classes } = cache
  if (isSkipped)
    return {
      text: textIfAny(plan, classes, target, args),
      variant: 'skipped',
      tags: plan.tags.ofCall(target, args, classes),
    }
  const { text, variant } = (plan.key as KeyReader)(target, args, classes, 'entry')
  const tags = plan.tags.ofCall(target, args, classes)
  if (owner?.tag) tags.push(owner.tag)
  return cache.keyOf(text, owner ? owner.variantFrom(variant) : variant, tags, plan.policy)
}

/**
 * `when` may be there to skip calls that cannot be keyed. Nothing can invalidate those by key, so they get none, unless
 * all that is lacking is a default that the method will fill in.
 */
function textIfAny({ key }: Plan, classes: Classes, target: unknown, args: readonly unknown[]): string {
  try {
    return key?.(target, args, classes, 'text').text ?? NO_KEY
  } catch (problem) {
    if (problem instanceof WrapError && problem.code === 'COMPUTED_DEFAULT') throw problem
    return NO_KEY
  }
}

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

import { type Method, siteOf, WrapError } from '@wrap/core'
import { wrap } from '@wrap/core/wrappers'
import { NAME } from '../api/options.js'
import { invoke } from '../calls/invoke.js'
import type { CacheOptions } from '../calls/options.js'
import { checkOptionsForMany, createPlan } from '../calls/plan.js'
import { type KeyOwner, ownedByObject } from '../keys/key-owner.js'
import { processWide } from '../process-wide.js'
import { type CachedMethod, methodsOfViews } from './cache-of.js'

export interface CachedOptions
  extends Omit<CacheOptions, 'key' | 'invalidates' | 'invalidatesTags' | 'params' | 'scope'> {
  /**
   * Names the object in its keys: `'github'` gives `github.getRepo("wrap")`. Objects with the same name share entries,
   * also across processes.
   * @default none, so that the entries are this object's alone
   */
  namespace?: string | undefined
}

/** The language calls these, and expects no promise of them. */
const LEFT_ALONE = ['constructor', 'then', 'toJSON', 'toString', 'valueOf'] as const

type CachedView<Target> = {
  [Key in keyof Target]: Key extends symbol | (typeof LEFT_ALONE)[number] ? Target[Key] : Promising<Target[Key]>
}

type Promising<Member> = Member extends (...args: infer Args) => infer Result
  ? [Result] extends [Promise<unknown> | Generator | AsyncGenerator]
    ? Member
    : (...args: Args) => Promise<Awaited<Result>>
  : Member

/** Two clients of one class may well talk to different servers, so by default they share nothing. */
const byObject = /* @__PURE__ */ processWide('owners of views', ownedByObject)

/**
 * Makes a view of any object in which every method is cached, keyed on all of its arguments, and returns a promise.
 * Call methods that change something on the object itself. To choose methods and keys, use `cacheObserver`.
 *
 * @example const repo = await cached(github, { ttl: '1m' }).getRepo('wrap')
 */
export function cached<Target extends object>(target: Target, options: CachedOptions = {}): CachedView<Target> {
  if (Object(target) !== target)
    throw new WrapError('INVALID_ARGUMENT', 'cached takes an object.', { received: target })
  checkOptionsForMany('cached', options, { namespace: NAME })
  const { namespace, ...methodOptions } = options
  const owner: KeyOwner = namespace ? () => ({ name: namespace, fingerprint: `view ${namespace.length}` }) : byObject

  const methods = new Map<PropertyKey, () => CachedMethod>()
  const overrides: Record<string, Method> = Object.create(null)
  for (const [name, original] of methodsOf(target)) {
    const site = siteOf(original, name, namespace ?? target.constructor?.name)
    if (site.generator) continue
    let prepared: CachedMethod | undefined
    // At first use: a client may have hundreds of methods, and a tag need not fit those that are never called.
    const prepare = (): CachedMethod => {
      if (prepared) return prepared
      const plan = createPlan(site, methodOptions, () => owner)
      const method: Method = async (...args) => Reflect.apply(target[name as never], target, args)
      const callee = { plan, target, method }
      prepared = { callee, call: (...args) => invoke(callee, args) }
      return prepared
    }
    const override: Method = async (...args) => prepare().call(...args)
    overrides[name] = Object.defineProperties(override, { name: { value: name }, length: { value: original.length } })
    methods.set(name, prepare)
  }

  const view = wrap(target, () => overrides)
  methodsOfViews.set(view, methods)
  return view as unknown as CachedView<Target>
}

/** Finds an object's methods, inherited ones too, without running a getter. */
function methodsOf(target: object): Map<string, Method> {
  const methods = new Map<string, Method>()
  const seen = new Set<string>(LEFT_ALONE)
  for (
    let holder = target;
    holder && holder !== Object.prototype && holder !== Function.prototype;
    holder = Object.getPrototypeOf(holder)
  ) {
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(holder))) {
      if (!seen.has(name) && typeof value === 'function' && !/^class\b/.test(`${value}`)) methods.set(name, value)
      seen.add(name)
    }
  }
  return methods
}

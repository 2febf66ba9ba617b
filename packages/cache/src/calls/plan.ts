import { checkOptions, compilePath, type OptionRule, type PathReader, type Site, WrapError } from '@wrap/core'
import { refuseGuardBeneath } from '@wrap/core/internal'
import { isCacheObject } from '../api/cache-object.js'
import type { ChosenCache } from '../api/find-cache.js'
import { type Rules, SCOPE } from '../api/options.js'
import { compilePolicy, ENTRY_RULES, newTrackRecord, type Policy } from '../engine/policy.js'
import { compileAutomaticKey, compileTwin } from '../keys/automatic-key.js'
import type { KeyOwner } from '../keys/key-owner.js'
import { compileKey, type KeyReader, soleArgumentOf, Template } from '../keys/template.js'
import { TextList } from '../keys/text-list.js'
import { SharingRule } from '../owners/sharing-rule.js'
import type { CacheOptions } from './options.js'

/** What is settled once for a cached method, and shared by all of its objects. */
export interface Plan {
  readonly site: Site
  readonly policy: Policy
  readonly cache: ChosenCache | undefined
  /** A write has these two only if it stores its result. */
  readonly key: KeyReader | undefined
  readonly sharing: SharingRule | undefined
  /** For an automatic key: the arguments of another call that `cacheOf` invalidates along with this one, if any. */
  readonly twinOf?: ReturnType<typeof compileTwin> | undefined
  readonly tags: TextList
  /** Whether its key or tags may be made of more than the arguments: of the object, or by a function. */
  readonly readsMore: boolean
  readonly when?: PathReader | undefined
  /** The position of the argument that alone decides the key and the tags, and so can be the entry's `Alias`. */
  readonly aliasPosition?: number | undefined
  /** Present for a write, which always runs. It also invalidates its own key, if it has one. */
  readonly invalidates?: { readonly keys: TextList; readonly tags: TextList } | undefined
}

type OwnerOf = (site: Site) => KeyOwner

const isTemplate = (value: unknown): boolean => typeof value === 'string' && value !== ''

const TEMPLATES: OptionRule = [
  "a list of templates, such as ['user-{id}'], or a function",
  (value) => typeof value === 'function' || (Array.isArray(value) && value.every(isTemplate)),
]

/** The options that make sense for many methods at once. One `key` would give them all one entry. */
const RULES_FOR_MANY: Rules = {
  ...ENTRY_RULES,
  tags: TEMPLATES,
  resultTags: 'synchronous function',
  when: 'function',
  cache: [
    'a cache from createCache, or a container token',
    (value) => isCacheObject(value) || ['string', 'symbol', 'function'].includes(typeof value),
  ],
}

export const RULES_FOR_READS: Rules = {
  ...RULES_FOR_MANY,
  params: ['a list of names', Array.isArray],
  scope: SCOPE,
}

const RULES: Rules = {
  key: ["a template, such as 'user:{id}', or a function", (value) => typeof value === 'function' || isTemplate(value)],
  ...RULES_FOR_READS,
  invalidates: TEMPLATES,
  invalidatesTags: TEMPLATES,
}

/** Throws for a mistake in options that are to cover many methods. */
export function checkOptionsForMany(label: string, options: CacheOptions, more: Rules): void {
  checkOptions(label, options, { ...RULES_FOR_MANY, ...more })
  compilePolicy({ label }, options)
}

/**
 * @param ownerOf Says whose automatic keys the method's are. It is asked only if it has them.
 * @param mayBeWrite Set for a method that nobody has named as one that reads.
 */
export function createPlan(site: Site, options: CacheOptions, ownerOf: OwnerOf, mayBeWrite = false): Plan {
  checkOptions(site.label, options, RULES)
  const { key, tags = [], resultTags, when, params } = options
  if (options.invalidates !== undefined || options.invalidatesTags !== undefined) return createWritePlan(site, options)
  refuseGuardBeneath(site)
  const { policy, ...common } = compileCommon(site, options)
  return {
    ...common,
    policy: { ...policy, mayBeWrite, soFar: newTrackRecord(false, !mayBeWrite) },
    key: key ? compileKey(site, key, params) : compileAutomaticKey(site, ownerOf(site)),
    sharing: compileSharing(site, options, false),
    twinOf: key ? undefined : compileTwin(site),
    aliasPosition: when || resultTags ? undefined : soleArgumentOf(site, [key, tags].flat(), params),
  }
}

export function createPutPlan(site: Site, options: CacheOptions): Plan {
  checkOptions(site.label, options, RULES)
  if (options.key) return createWritePlan(site, options)
  throw new WrapError(
    'INVALID_OPTION',
    `${site.label}: @CachePut needs the key of the method that reads what it writes, such as 'product:{id}'.`,
  )
}

function createWritePlan(site: Site, options: CacheOptions): Plan {
  const { key, ttl, params, unless, invalidates = [], invalidatesTags = [] } = options
  if (!key && ttl !== undefined) {
    throw new WrapError(
      'INVALID_OPTION',
      `${site.label}: a method that invalidates always runs, so its ttl has no use. Leave that out, or add the key to store the result under.`,
    )
  }
  // A write that returns nothing has not found that there is nothing to read.
  const common = compileCommon(site, { ...options, unless: (result) => result === undefined || unless?.(result) })
  return {
    ...common,
    policy: { ...common.policy, soFar: newTrackRecord(true) },
    key: key ? compileKey(site, key, params, 'put') : undefined,
    sharing: key ? compileSharing(site, options, true) : undefined,
    invalidates: {
      keys: new TextList(site, 'invalidates', invalidates, params),
      tags: new TextList(site, 'invalidatesTags', invalidatesTags, params),
    },
  }
}

/** What does not depend on the kind of method. The options must have been checked. */
export function compileCommon(site: Site, options: CacheOptions, listOfOne?: string): Omit<Plan, 'key' | 'sharing'> {
  if (site.generator) {
    throw new WrapError(
      'WRONG_MEMBER',
      `${site.label}: a generator cannot be cached. Return a promise of an array instead.`,
    )
  }
  const { tags = [], resultTags, when, params, cache } = options
  return {
    site,
    readsMore: [options.key ?? [], tags].flat().some((text) => typeof text !== 'string' || /\bthis\b/.test(text)),
    policy: compilePolicy(site, options),
    cache: cache as Plan['cache'],
    tags: new TextList(site, 'tags', tags, params, { resultFunction: resultTags, listOfOne }),
    when: when && compilePath(site, when),
  }
}

function compileSharing(site: Site, { key, params, scope }: CacheOptions, isPut: boolean): SharingRule {
  const kind = typeof key === 'string' ? new Template(site, key, 'key', params) : key ? 'function' : 'automatic'
  return new SharingRule(site, kind, scope, isPut)
}

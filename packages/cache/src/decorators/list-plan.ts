import { checkOptions, type OptionRule, type PathReader, parseDuration, type Site, WrapError } from '@wrap/core'
import { ListKey } from '../keys/list-key.js'
import { compileSteps } from '../keys/placeholder.js'
import { SharingRule } from '../owners/sharing-rule.js'
import type { CacheEachOptions } from './options.js'
import { compileCommon, type Plan, RULES_FOR_READS } from './plan.js'

/** A list method is planned as a method for one id, which gets a list of one. `list` has what concerns the whole. */
export interface ListPlan extends Plan {
  readonly list: {
    readonly key: ListKey
    /** Gives an item's id. Absent when the method returns a `Map`. */
    readonly by: ((item: unknown) => unknown) | undefined
    readonly when: PathReader | undefined
  }
}

const KEY = "a template with [*], such as 'product:{ids[*]}'"

export function createListPlan(site: Site, options: Partial<CacheEachOptions>): ListPlan {
  const rules: Readonly<Record<string, OptionRule>> = {
    key: [KEY, (key) => typeof key === 'string'],
    by: ["a path, such as 'id', or a function of an item", (by) => typeof by === 'function' || typeof by === 'string'],
    ...RULES_FOR_READS,
    absentTtl: 'any',
    maxBatch: [
      'a whole number from 1 up',
      (size) => size === Infinity || (Number.isInteger(size) && (size as number) > 0),
    ],
  }
  checkOptions(site.label, options, rules)
  const { key: template, by, absentTtl = 0, maxBatch = 1000, params } = options
  if (template === undefined) throw new WrapError('INVALID_OPTION', `${site.label}: @CacheEach needs a key: ${KEY}.`)

  const key = new ListKey(site, template, params)
  const { when, policy, ...common } = compileCommon(site, options, { invalidates: false, listOfOne: key.path })
  return {
    ...common,
    policy: { ...policy, list: { absentTtl: parseDuration(absentTtl, `${site.label}: absentTtl`), maxBatch } },
    key: key.read,
    sharing: new SharingRule(site, key.template, options.scope),
    list: { key, by: by === undefined ? by : compileBy(site, by), when },
  }
}

function compileBy(site: Site, by: string | ((item: unknown) => unknown)): (item: unknown) => unknown {
  if (typeof by === 'function') {
    checkOptions(site.label, { by }, { by: 'synchronous function' })
    return by
  }
  const read = compileSteps(site, by.startsWith('[') ? by : `.${by}`, `by: '${by}'`)
  if (read) return (item) => read(item, [])
  const message = `${site.label}: by is malformed. Write a path from an item, like 'id' or 'owner.id'.`
  throw new WrapError('INVALID_PATH', message, { received: by })
}

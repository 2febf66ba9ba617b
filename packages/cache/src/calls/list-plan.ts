import { checkOptions, type PathReader, parseDuration, type Site, WrapError } from '@wrap/core'
import { refuseGuardBeneath } from '@wrap/core/internal'
import type { Rules } from '../api/options.js'
import { placeholderText } from '../keys/key-text.js'
import { compileSteps } from '../keys/placeholder.js'
import { Template } from '../keys/template.js'
import { tagOf } from '../keys/text-list.js'
import { SharingRule } from '../owners/sharing-rule.js'
import type { Classes } from '../values/classes.js'
import type { CacheEachOptions } from './options.js'
import { compileCommon, type Plan, RULES_FOR_READS } from './plan.js'

/** A list method is planned as a method for one id, which gets a list of one. `list` has what concerns the whole. */
export interface ListPlan extends Plan {
  readonly list: {
    readonly key: ListKey
    /** Gives an item's id. Absent when the method returns a `Map`. */
    readonly by: ((item: unknown) => unknown) | undefined
  }
}

const KEY = "a template with [*], such as 'product:{ids[*]}'"

const RULES: Rules = {
  key: [KEY, (key) => typeof key === 'string'],
  by: ["a path, such as 'id', or a function of an item", (by) => typeof by === 'function' || typeof by === 'string'],
  ...RULES_FOR_READS,
  absentTtl: 'any',
  maxBatch: ['a whole number from 1 up', (size) => size === Infinity || (Number.isInteger(size) && Number(size) > 0)],
}

export function createListPlan(site: Site, options: Partial<CacheEachOptions>): ListPlan {
  checkOptions(site.label, options, RULES)
  const { key: template, by, absentTtl = 0, maxBatch = 1000, params } = options
  if (template === undefined) throw new WrapError('INVALID_OPTION', `${site.label}: @CacheEach needs a key: ${KEY}.`)

  const key = new ListKey(site, template, params)
  refuseGuardBeneath(site)
  const { policy, ...common } = compileCommon(site, options, key.path)
  return {
    ...common,
    policy: { ...policy, list: { absentTtl: parseDuration(absentTtl, `${site.label}: absentTtl`), maxBatch } },
    key: key.template.render,
    sharing: new SharingRule(site, key.template, options.scope),
    list: { key, by: by === undefined ? by : compileBy(site, by) },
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

/** The list that a call was given. */
export interface GivenList {
  readonly items: Iterable<unknown>
  /** The call's arguments with other items in that list. */
  argumentsFor(items: readonly unknown[]): unknown[]
}

/**
 * The key of a list method, such as `product:{ids[*]}`. For one id it gives the very key that `product:{id}` does.
 * An id is known within a call by its name, which is the same exactly when the key is.
 */
class ListKey {
  /** The path of the list, as in `Placeholder.lists`. */
  readonly path: string
  readonly template: Template
  readonly #readList: PathReader
  readonly #place: NonNullable<PathReader['direct']>
  /** What the key takes from an item: nearly always one thing, the item itself. */
  readonly #readParts: readonly PathReader[]

  constructor(site: Site, text: string, params: readonly string[] | undefined) {
    const template = new Template(site, text, 'key', params)
    const placeholders = template.placeholders.filter(({ lists }) => lists.length > 0)
    const [readList] = placeholders[0]?.readers ?? []
    if (template.readsResult)
      throw template.refuse('cannot have return, since a key is needed before there is a result. Put that in tags')
    if (!readList) throw template.refuse("has no [*], which says where the ids are. Write it like 'product:{ids[*]}'")
    if (new Set(placeholders.flatMap(({ lists }) => lists)).size > 1)
      throw template.refuse('has [*] on two lists. Pass one list, of objects if need be')
    if (!readList.direct)
      throw template.refuse(
        'has its list where the ids that missed cannot be put. Make it a parameter, or a property of one, and not a rest parameter',
      )

    this.path = placeholders[0]?.lists[0] as string
    this.template = template
    this.#readList = readList
    this.#place = readList.direct
    this.#readParts = placeholders.map(({ readers }) => readers[1] as PathReader)
  }

  /** Throws when the call has no list, or one that cannot be replaced. */
  listIn(args: readonly unknown[]): GivenList {
    const list = this.#readList(undefined, args)
    const kind = tagOf(list)
    if (kind !== 'Array' && kind !== 'Set')
      throw new WrapError(
        'UNKEYABLE_VALUE',
        `${this.template.origin} needs an array or a Set of ids, but got ${kind}. Pass one.`,
      )

    const { position, property } = this.#place
    const holder = property === undefined ? undefined : this.#copyOf(args[position])
    return {
      items: list as Iterable<unknown>,
      argumentsFor(items) {
        const replaced = [...args]
        const others = kind === 'Set' ? new Set(items) : items
        replaced[position] = property === undefined ? others : { ...holder, [property]: others }
        return replaced
      },
    }
  }

  /** For an item of the list. Throws if it cannot be keyed. */
  nameOfItem(item: unknown, classes: Classes): string {
    const [only, second] = this.#readParts
    if (only && !second) return nameOfValue(only(item, []), classes)
    return JSON.stringify(this.#readParts.map((read) => nameOfValue(read(item, []), classes)))
  }

  /** For what `by` gave: the one value that the key takes from an item or, if it takes several, an object with them. */
  nameOfId(id: unknown, classes: Classes): string {
    if (id === undefined) throw new TypeError('by gave undefined')
    return this.#readParts.length === 1 ? nameOfValue(id, classes) : this.nameOfItem(id, classes)
  }

  /** A copy of an instance would lack its private state. */
  #copyOf(holder: unknown): object {
    const prototype = holder === undefined ? null : Object.getPrototypeOf(holder)
    if (!prototype || !Object.getPrototypeOf(prototype)) return { ...(holder as object) }
    throw new WrapError(
      'UNKEYABLE_VALUE',
      `${this.template.origin} reads its list from an instance of a class, which cannot be copied with fewer ids. Pass a plain object, or make the list a parameter.`,
    )
  }
}

/**
 * A database may give an id back in another type, so all that reads as the same text has one name. It starts
 * with a quote, unlike that of `null` or of plain data.
 */
function nameOfValue(value: unknown, classes: Classes): string {
  const [text, type] = placeholderText(value, classes)
  return type === 'constant' || type === 'json' ? text : `"${text}`
}

import { WrapError } from '@wrap/core'
import { hasCompiledPrivate, mayReadMinifiedPrivate, symbolsOf } from '@wrap/core/internal'
import { builtInKind, type Kind, propertiesKind } from './kinds.js'

/** Described by what it has, so that a class with a private constructor is one too. */
type Class = { readonly prototype: object; readonly name: string }

interface Recipe {
  type: Class
  /**
   * Names the class in stored records. Give one if a build renames classes, or two have the same name.
   * @default type.name
   */
  name?: string
  // biome-ignore-start lint/suspicious/noExplicitAny: each recipe in a list has types of its own
  encode?: (instance: any) => unknown
  decode?: (data: any) => unknown
  // biome-ignore-end lint/suspicious/noExplicitAny: see above
}

/** A class whose instances may be cached: the class itself, or a recipe for one that is more than its properties. */
export type CacheableClass = Class | Recipe

/** The classes of one cache. */
export class Classes {
  readonly #byPrototype = new Map<object, Kind>()
  readonly #byName = new Map<string, Kind>()

  constructor(listed: readonly CacheableClass[] = []) {
    for (const item of listed) {
      const recipe = (typeof item === 'function' ? { type: item } : item) as Recipe
      const kind = kindOfRecipe(recipe)
      if (this.#byName.has(kind.name) && !this.#byPrototype.has(recipe.type.prototype)) {
        throw invalid(`two classes are named ${recipe.name ?? recipe.type.name}. List one as { type, name }.`)
      }
      this.#byName.set(kind.name, kind)
      this.#byPrototype.set(recipe.type.prototype, kind)
    }
  }

  kindOf(prototype: object): Kind | undefined {
    return this.#byPrototype.get(prototype)
  }

  kindNamed(name: string): Kind | undefined {
    return this.#byName.get(name) ?? builtInKind(name)
  }
}

function kindOfRecipe(recipe: Recipe): Kind {
  const { type, encode, decode } = recipe ?? {}
  const isComplete = encode || decode ? typeof encode === 'function' && typeof decode === 'function' : true
  if (!type?.prototype || !isComplete) {
    throw invalid('list each as a class, or as { type, name?, encode, decode }.', { received: recipe })
  }
  const name = `class ${recipe.name ?? type.name}`
  if (encode && decode)
    return { name, encode: (value) => encode.call(recipe, value), decode: (data) => decode.call(recipe, data) }

  if (hasPrivateState(type))
    throw invalid(
      `${type.name} has private or built-in state that a copy would lose. List it as { type, encode, decode }.`,
    )
  return propertiesKind(name, type.prototype)
}

function invalid(message: string, details?: { received: unknown }): WrapError {
  return new WrapError('INVALID_OPTION', `classes: ${message}`, details)
}

// Running a class's code to find its state could send a query, so its source is read.

const PRIVATE_MEMBER = /\.#[\p{IDS}_$]/u
/** Such calls find nothing but properties. */
const BUILT_IN_CALL = /\b(Object|JSON|Reflect)\.\w+\(this\b/g
/** `states.get(this)`, or `stateOf(this).name`, though not `format(this).trim()`. */
const LOOKS_STATE_UP = /\.get\(this\)|\(this\)\??(\[|\.[\w$]+(?![\w$(]))/
const PASSES_THIS = /\(this[,)]/

/** What the code of a class and its bases shows. */
interface Code {
  readonly source: string
  readonly looksStateUp: boolean
  readonly passesThis: boolean
}

const codeByPrototype = /* @__PURE__ */ new WeakMap<object, Code>()

/** Whether all instances of a class have state that no property shows. */
export function hasPrivateState(type: object): boolean {
  for (let base = type as () => void; base?.prototype && base !== Object; base = Object.getPrototypeOf(base)) {
    const source = `${base}`
    if (PRIVATE_MEMBER.test(source) || hasCompiledPrivate(source) || source.includes('[native code]')) return true
  }
  return false
}

/** Whether a copy of an instance's enumerable properties may lack something that its class reads. */
export function hasHiddenState(instance: object): boolean {
  const prototype = Object.getPrototypeOf(instance)
  const { source, looksStateUp, passesThis } = codeByPrototype.get(prototype) ?? readCode(prototype)
  const names = Object.getOwnPropertyNames(instance)
  const shown = Object.keys(instance)
  if (looksStateUp || (passesThis && !shown.length)) return true

  const isUnshown = (key: PropertyKey): boolean => !Object.prototype.propertyIsEnumerable.call(instance, key)
  const isOwnDoing = (name: string): boolean =>
    source.includes(`this.${name}`) || source.includes('defineProperty(this')
  if (names.length > shown.length && names.filter(isUnshown).some(isOwnDoing)) return true
  return symbolsOf(instance).some(isUnshown) && source.includes('this[')
}

function readCode(prototype: object): Code {
  const sources: string[] = []
  const getters: string[] = []
  for (let holder = prototype; Object.getPrototypeOf(holder); holder = Object.getPrototypeOf(holder)) {
    for (const { value, get } of Object.values(Object.getOwnPropertyDescriptors(holder))) {
      if (typeof (get ?? value) === 'function') sources.push(`${get ?? value}`)
      // One that an ORM has added, for a relation that is loaded on demand, works on a copy too.
      if (get && `${holder.constructor}`.includes(`${get}`)) getters.push(`${get}`)
    }
  }
  const source = sources.join('\n')
  const ownCode = source.replace(BUILT_IN_CALL, '')
  const looksStateUp =
    LOOKS_STATE_UP.test(ownCode) || mayReadMinifiedPrivate(getters.join('\n').replace(BUILT_IN_CALL, ''))
  const code = { source, looksStateUp, passesThis: PASSES_THIS.test(ownCode) }
  codeByPrototype.set(prototype, code)
  return code
}

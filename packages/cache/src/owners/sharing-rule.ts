import type { Site } from '@wrap/core'
import { classOfPrototype, kindOf, mayHaveMinifiedPrivate } from '@wrap/core/internal'
import { digestOf } from '../keys/digest.js'
import { privateFingerprint } from '../keys/key-owner.js'
import { getOrInsert } from '../keys/maps.js'
import type { Template } from '../keys/template.js'
import { processWide } from '../process-wide.js'

const PRIVATE_USE = /\.(#[\p{IDS}_$][\p{IDC}$]*)/gu
/** A method's name is always followed by its parameters or arguments, and a field's declaration never. */
const PRIVATE_FIELD = /(?<!\.|static\s+)#[\p{IDS}_$][\p{IDC}$]*(?![\p{IDC}$]|\s*\()/gu
/** The helpers of esbuild, TypeScript, Babel and SWC for a field. A `#private` method alone holds nothing. */
const COMPILED_FIELD = /__private(Get|Set|Wrapper)\b|_classPrivateField(Get|Set|Loose)|_class_private_field_/
const FIELD_USE = /\bthis\??\.([\p{IDS}_$][\p{IDC}$]*)/gu
/** As in `states.get(this)`, whether the author or a compiler wrote it. */
const KEYED_BY_OBJECT = /\.(get|set)\(this[,)]/

/** What the source of a class and its bases shows. */
interface Traits {
  /** Another process that runs the same code arrives at it too. */
  readonly digest: string
  readonly ownSource: string
  readonly hasPrivateFields: boolean
  /** The members that it reads or sets, which an object may not have yet. */
  readonly namesInUse: readonly string[]
}

const traitsByClass = /* @__PURE__ */ new WeakMap<object, Traits>()

/** Stands for the class of a call's object: its prototype, or for a static method the class. A plain object is its own. */
export function classOf(target: object): object {
  return typeof target === 'function' || kindOf(target) === 'Object' ? target : Object.getPrototypeOf(target)
}

export function traitsOf(type: object): Traits {
  return getOrInsert(traitsByClass, type, readTraits)
}

function readTraits(type: object): Traits {
  const chain: { name: string; source: string }[] = []
  let base = typeof type === 'function' ? type : classOfPrototype(type)
  for (; base?.prototype && base.name !== 'Object'; base = Object.getPrototypeOf(base))
    chain.push({ name: base.name, source: Function.prototype.toString.call(base) })
  const uses = chain.flatMap(({ source }) => Array.from(source.matchAll(FIELD_USE), ([, name]) => `${name}`))
  return {
    // With no class to be found, no other process could tell which this is.
    digest: chain.length ? digestOf(JSON.stringify(chain)) : privateFingerprint(),
    ownSource: chain[0]?.source ?? '',
    hasPrivateFields: chain.some(({ source }) => showsPrivateFields(source)),
    namesInUse: [...new Set(uses)],
  }
}

function showsPrivateFields(source: string): boolean {
  const used = new Set(Array.from(source.matchAll(PRIVATE_USE), ([, name]) => name))
  if (source.match(PRIVATE_FIELD)?.some((name) => used.has(name))) return true
  const isCompiled = COMPILED_FIELD.test(source) || mayHaveMinifiedPrivate(source)
  return isCompiled || KEYED_BY_OBJECT.test(source) || source.endsWith('[native code] }')
}

/** How often each cached method has been defined, by its source and key. */
const definitions = /* @__PURE__ */ processWide('definitions of keys', () => new Map<string, { count: number }>())

/** What a method's key leaves open, for the objects of one class. */
export interface ClassRule {
  /** What the class adds to the variant. */
  readonly variant: string
  /** The same for all methods and processes whose entries could meet. */
  readonly kindOfKey: string
  /** The same for classes that one factory has made. */
  readonly source: string
  readonly isInherited: boolean
  /** What the last object's entries are found by in memory. The next object most likely has the same variant. */
  lastAlias?: { readonly variant: string }
}

/** What one method's key says of whose its entries are. */
export class SharingRule {
  /** A template that names `this` has said what tells objects apart. */
  readonly namesObject: boolean
  readonly #definition: string
  readonly #definitions: { count: number }
  readonly #byClass = new WeakMap<object, ClassRule>()

  /** @param scope The method's own. */
  constructor(
    readonly site: Site,
    private readonly key: Template | 'function' | 'automatic',
    readonly scope: 'object' | 'class' | undefined,
    isPut = false,
  ) {
    this.namesObject = typeof key === 'object' && key.readsObject
    this.#definition = JSON.stringify([site.source, typeof key === 'object' ? key.origin : key, isPut])
    this.#definitions = getOrInsert(definitions, this.#definition, () => ({ count: 0 }))
    this.#definitions.count++
  }

  get isDefinedTwice(): boolean {
    return this.#definitions.count > 1
  }

  forClass(type: object): ClassRule {
    return getOrInsert(this.#byClass, type, () => this.#ruleFor(type))
  }

  #ruleFor(type: object): ClassRule {
    const { key, site } = this
    const { digest, ownSource } = traitsOf(type)
    const isInherited = !ownSource.includes(site.source)
    const goesByClass = isInherited || typeof key === 'string'
    const kind = typeof key === 'object' ? key.literals : String(site.name)
    return {
      // An automatic key has its class already.
      variant: goesByClass && key !== 'automatic' ? `,class ${digest}` : '',
      kindOfKey: digestOf(JSON.stringify([kind, goesByClass && digest])),
      source: digest + this.#definition,
      isInherited,
    }
  }
}

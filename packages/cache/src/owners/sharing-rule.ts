import type { Site } from '@wrap/core'
import { digestOf } from '../keys/digest.js'
import type { Template } from '../keys/template.js'
import { processWide } from '../process-wide.js'
import { declares, digestOfClass } from './class-traits.js'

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
    this.#definitions = definitions.get(this.#definition) ?? { count: 0 }
    this.#definitions.count++
    definitions.set(this.#definition, this.#definitions)
  }

  get isDefinedTwice(): boolean {
    return this.#definitions.count > 1
  }

  forClass(type: object): ClassRule {
    if (!this.#byClass.has(type)) this.#byClass.set(type, this.#ruleFor(type))
    return this.#byClass.get(type) as ClassRule
  }

  #ruleFor(type: object): ClassRule {
    const { key, site } = this
    const digest = digestOfClass(type)
    const isInherited = !declares(type, site)
    const goesByClass = isInherited || typeof key === 'string'
    return {
      // An automatic key has its class already.
      variant: goesByClass && key !== 'automatic' ? `,class ${digest}` : '',
      kindOfKey: digestOf(
        JSON.stringify([typeof key === 'object' ? key.literals : String(site.name), goesByClass && digest]),
      ),
      source: digest + this.#definition,
      isInherited,
    }
  }
}

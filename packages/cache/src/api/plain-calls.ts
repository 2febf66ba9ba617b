import { checkOptions, type OptionRule } from '@wrap/core'
import { Changes } from '../engine/context/changes.js'
import {
  compilePolicy,
  ENTRY_RULES,
  newTrackRecord,
  type Policy,
  type Source,
  type TrackRecord,
} from '../engine/policy.js'
import { type Item, type LateTags, Request } from '../engine/request/request.js'
import type { Key } from '../keys/key.js'
import { checkTagCount, listFrom, plainText } from '../keys/key-text.js'
import { ForgetfulMap, getOrInsert } from '../keys/maps.js'
import { chunksOf } from '../scheduling/background.js'
import type { Classes } from '../values/classes.js'
import { Snapshot } from '../values/snapshot.js'
import type { RememberOptions } from './cache.js'

const RULES: Readonly<Record<keyof RememberOptions, OptionRule>> = {
  ...ENTRY_RULES,
  tags: ['a list', Array.isArray],
  resultTags: 'synchronous function',
}

const WEIGHT_OF_RECORDS = 500_000
const LONGEST_KIND = 100
const PART_WITH_DIGIT = /[a-f]*\d[\da-f-]*/gi

interface KeyMaker {
  keyOf(text: string, variant: string, tags: readonly string[], policy: Policy): Key
}

/** Makes the calls of `remember`, `peek`, `set` or `explain` on one cache, whose keys and tags are plain text. */
export class PlainCalls {
  /**
   * What a method's policy keeps between its calls. Here calls count as one method if their functions have the same source,
   * and their keys differ only in the parts that have digits.
   */
  readonly #soFar = new ForgetfulMap<TrackRecord>(WEIGHT_OF_RECORDS)
  readonly #source: Source

  constructor(
    label: string,
    private readonly cache: KeyMaker,
  ) {
    this.#source = { label }
  }

  /** Throws for a mistake in the options. */
  callOf(text: string | number, options: RememberOptions<never>, load: () => unknown = () => {}): PlainCall {
    checkOptions(this.#source.label, options, RULES)
    const kind = `${typeof text === 'string' ? text.slice(0, LONGEST_KIND).replace(PART_WITH_DIGIT, '') : ''} ${Function.prototype.toString.call(load)}`
    const soFar = getOrInsert(this.#soFar, kind, () => newTrackRecord())
    return new PlainCall(compilePolicy(this.#source, options, soFar), this.cache, text, options, load)
  }
}

class PlainCall extends Request implements Item {
  readonly kind = 'read'
  readonly items = [this]
  key!: Key
  lateTags: LateTags | undefined

  constructor(
    policy: Policy,
    private readonly cache: KeyMaker,
    private readonly text: string | number,
    private readonly options: RememberOptions<never>,
    private readonly load: () => unknown,
  ) {
    super(policy, cache)
  }

  makeKeys(): void {
    const { tags = [], resultTags } = this.options
    this.key = this.cache.keyOf(plainText(this.text, 'a key'), '', plainTags(checkTagCount(tags)), this.policy)
    this.lateTags = resultTags && ((result) => plainTags(listFrom(resultTags(result as never), 'resultTags')))
  }

  async run(): Promise<unknown> {
    const { load } = this
    return load()
  }
}

function plainTags(tags: readonly unknown[]): string[] {
  return tags.map((tag) => plainText(tag, 'a tag'))
}

/** A put whose method has its values ready. */
export class SetCall extends Request {
  readonly kind = 'set'
  readonly items: readonly Item[]
  override readonly outerLoads = undefined
  override readonly sinceValue = new Changes()
  readonly #copies: unknown[]

  /** @param values One for each item of `read`, whose keys have been made. */
  constructor(read: Request, values: readonly unknown[], cache: { readonly classes: Classes }) {
    super(read.policy, cache)
    this.items = read.items
    this.owner = read.owner
    this.#copies = values.map((value) => copyOf(value, read.policy.serialize, cache.classes))
    this.invalidation = () => ({ keys: this.items.map(({ key }) => key.text), tags: [], all: false })
  }

  makeKeys(): void {}

  async run(): Promise<void> {}

  override valuesOf(): unknown[] {
    return this.#copies
  }

  override resultOf(): void {}

  /** In several runs, each one's invalidation would end the entries of the others. */
  override batchesOf<Part>(parts: readonly Part[]): (readonly Part[])[] {
    return chunksOf(parts, Infinity)
  }
}

/** The value's owner may change it while the store is being asked. One that has no copy is warned of later. */
function copyOf(value: unknown, serialize: boolean, classes: Classes): unknown {
  try {
    return Snapshot.of(value, serialize, classes).take()
  } catch {
    return value
  }
}

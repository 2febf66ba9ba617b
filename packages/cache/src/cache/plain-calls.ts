import { checkOptions, type OptionRule } from '@wrap/core'
import { ENTRY_RULES } from '../engine/entry-options.js'
import { OuterLoads } from '../engine/outer-loads.js'
import { compilePolicy, newTrackRecord, type Policy, type Source } from '../engine/policy.js'
import { type Item, type LateTags, Request } from '../engine/request.js'
import type { Key } from '../keys/key.js'
import { checkTagCount, listFrom, plainText } from '../keys/key-text.js'
import type { RememberOptions } from './cache.js'

const RULES: Readonly<Record<keyof RememberOptions, OptionRule>> = {
  ...ENTRY_RULES,
  tags: ['a list', Array.isArray],
  resultTags: 'synchronous function',
}

interface KeyMaker {
  keyOf(text: string, variant: string, tags: readonly string[], policy: Policy): Key
}

/** Makes the calls of `remember`, `peek`, `set` or `explain` on one cache, whose keys and tags are plain text. */
export class PlainCalls {
  /** What a method's policy keeps between its calls, these keep between them all. */
  readonly #soFar = newTrackRecord()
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
    return new PlainCall(compilePolicy(this.#source, options, this.#soFar), this.cache, text, options, load)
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
    super(policy, OuterLoads.around(cache))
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

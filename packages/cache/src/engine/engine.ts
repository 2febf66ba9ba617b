import { checkOptions, WrapError, warn } from '@wrap/core'
import { isStillKey, type Key } from '../keys/key.js'
import { canonicalText, plainText, variantPart } from '../keys/key-text.js'
import { LIMITS } from '../limits.js'
import type { Classes } from '../values/classes.js'
import type { Backend } from './backend.js'
import type { Cache, RememberOptions, Texts } from './cache.js'
import type { CacheEvents, CacheStats, Events } from './events.js'
import { Invalidator } from './invalidator.js'
import { Loader } from './loader.js'
import { compilePolicy, ENTRY_RULES, type Policy } from './policy.js'
import { Reader } from './reader.js'

export interface EngineSettings {
  readonly classes: Classes
  readonly defaultTtl: number
  readonly keySpecifier: (() => unknown) | undefined
  readonly enabled: boolean
}

/** The one implementation of `Cache`, over any backend. Decorators and views use its parts directly. */
export class Engine implements Cache {
  readonly reader: Reader
  readonly invalidator: Invalidator
  readonly classes: Classes
  /** Turned off, calls just run. Invalidations still go out, since other processes may be reading. */
  enabled: boolean
  readonly #keySpecifier: (() => unknown) | undefined
  readonly #backend: Backend
  /** What a method's policy keeps between its calls, `remember` keeps between all of its own. */
  readonly #remembering: Pick<Policy, 'source' | 'longest'> = { source: { label: 'remember' }, longest: { load: 0 } }

  constructor(
    backend: Backend,
    readonly events: Events,
    { classes, defaultTtl, keySpecifier, enabled }: EngineSettings,
  ) {
    this.invalidator = new Invalidator(backend, events)
    this.reader = new Reader(
      backend,
      events,
      new Loader(backend, events, this.invalidator, classes, defaultTtl),
      this.invalidator,
    )
    this.classes = classes
    this.enabled = enabled
    this.#keySpecifier = keySpecifier
    this.#backend = backend
  }

  /** Whether a call's arguments are all that its key depends on. */
  get takesAliases(): boolean {
    return this.enabled && !this.#keySpecifier
  }

  /** Completes a key with what this cache adds to all. Throws when the call cannot be keyed. */
  keyOf(text: string, variant: string, tags: readonly string[], { serialize }: Policy): Key {
    if (!text) throw new WrapError('UNKEYABLE_VALUE', "the key is empty. Give it a fixed part, as in 'user:{id}'.")
    if (tags.length > LIMITS.tags) {
      throw new WrapError('TOO_MANY_TAGS', `the entry has more than ${LIMITS.tags} tags. Use fewer, broader ones.`)
    }
    const form = serialize ? '' : ',raw'
    const specifier = this.#keySpecifier ? `,for ${variantPart(canonicalText(this.#keySpecifier(), this.classes))}` : ''
    return { text, variant: variant + form + specifier, tags }
  }

  async remember<Result>(
    key: string | number,
    load: () => Result,
    options: RememberOptions<Awaited<Result>> = {},
  ): Promise<Awaited<Result>> {
    if (typeof load !== 'function') {
      throw new WrapError('INVALID_ARGUMENT', 'remember: pass a function that loads the result.', { received: load })
    }
    checkOptions('remember', options, { ...ENTRY_RULES, tags: ['a list', Array.isArray] })
    const policy = { ...compilePolicy(this.#remembering.source, options), ...this.#remembering }
    const run = async (): Promise<unknown> => load()
    if (!this.enabled) return await load()

    const readKey = (): Key =>
      this.keyOf(
        plainText(key, 'a key'),
        '',
        (options.tags ?? []).map((tag) => plainText(tag, 'a tag')),
        policy,
      )
    let keyed: Key
    try {
      keyed = readKey()
    } catch (problem) {
      warn(policy.source, problem, 'The call ran uncached.')
      return await load()
    }
    const isUnchanged = (): boolean => isStillKey(keyed, readKey)
    return (await this.reader.serve({ key: keyed, policy, isUnchanged, run })) as Awaited<Result>
  }

  async invalidate(...keys: Texts): Promise<void> {
    await this.invalidator.now({
      keys: keys.flat().map((key) => plainText(key, 'invalidate: a key')),
      tags: [],
      all: false,
    })
  }

  async invalidateTag(...tags: Texts): Promise<void> {
    await this.invalidator.now({
      keys: [],
      tags: tags.flat().map((tag) => plainText(tag, 'invalidateTag: a tag')),
      all: false,
    })
  }

  clear(): Promise<void> {
    return this.invalidator.now({ keys: [], tags: [], all: true })
  }

  stats(): CacheStats {
    return { ...this.events.stats }
  }

  on<Name extends keyof CacheEvents>(name: Name, listener: (event: CacheEvents[Name]) => unknown): () => void {
    return this.events.on(name, listener)
  }

  close(): Promise<void> {
    this.enabled = false
    return this.#backend.close()
  }
}

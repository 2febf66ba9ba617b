import { WrapError } from '@wrap/core'
import { type Explanation, explain } from '../diagnostics/explain.js'
import { NONE } from '../engine/basis.js'
import { checkDependencyCount } from '../engine/context/dependencies.js'
import { transactionTakesHits } from '../engine/context/writes.js'
import type { CacheEvents, CacheStats, Events } from '../engine/events.js'
import type { EngineSettings } from '../engine/load/state.js'
import type { Policy } from '../engine/policy.js'
import type { Request } from '../engine/request/request.js'
import { NOTHING } from '../engine/request/take.js'
import { Engine } from '../engine/serve/engine.js'
import type { Store } from '../engine/store.js'
import type { Key } from '../keys/key.js'
import { plainText, specifiedVariant, variantPart } from '../keys/key-text.js'
import { LIMITS } from '../limits.js'
import { processWide } from '../process-wide.js'
import type { Classes } from '../values/classes.js'
import { ownCopy } from '../values/own-copy.js'
import type { Cache, RememberOptions, Texts } from './cache.js'
import { PlainCalls, SetCall } from './plain-calls.js'

export interface CacheSettings extends EngineSettings {
  readonly keySpecifier?: (() => unknown) | undefined
  readonly version?: string | number | undefined
  readonly scope?: 'object' | 'class' | undefined
}

const caches = /* @__PURE__ */ processWide('caches', () => new WeakSet<object>())

/** Also true for a cache from another copy of this package. */
export function isCacheObject(value: unknown): value is CacheObject {
  return caches.has(value as object)
}

/** The one implementation of `Cache`, over any store. It completes keys, and turns its calls into requests. */
export class CacheObject implements Cache {
  readonly engine: Engine
  readonly classes: Classes
  readonly scope: CacheSettings['scope']
  readonly hasKeySpecifier: boolean
  readonly #keySpecifier: (() => unknown) | undefined
  /** What `version` adds to the variant of each key. */
  readonly #variant: string
  readonly #remembers = new PlainCalls('remember', this)
  readonly #peeks = new PlainCalls('peek', this)
  readonly #sets = new PlainCalls('set', this)
  readonly #explains = new PlainCalls('explain', this)

  constructor(store: Store, events: Events, settings: CacheSettings) {
    const { classes, keySpecifier, version } = settings
    this.engine = new Engine(this, store, events, settings)
    this.classes = classes
    this.scope = settings.scope
    this.hasKeySpecifier = !!keySpecifier
    this.#keySpecifier = keySpecifier
    this.#variant = version === undefined ? '' : `,cache version ${variantPart(`${version}`)}`
    caches.add(this)
  }

  /**
   * Reactive stores leave an object with a tag alone. Behind their proxy, its private fields would be out of reach.
   * @internal
   */
  get [Symbol.toStringTag](): string {
    return 'Cache'
  }

  /** Completes a key with what this cache adds to all. Throws when the call cannot be keyed. */
  keyOf(text: string, variant: string, tags: readonly string[], policy: Policy): Key {
    if (!text) throw new WrapError('UNKEYABLE_VALUE', "the key is empty. Give it a fixed part, as in 'user:{id}'.")
    if (tags.length > LIMITS.dependencies) checkDependencyCount(new Set(tags).size)
    const specifier = this.#keySpecifier ? specifiedVariant(this.#keySpecifier, this.classes) : ''
    return {
      text: ownCopy(text),
      variant: variant + policy.variant + this.#variant + specifier,
      tags: tags.length ? tags.map(ownCopy) : NONE,
      names: undefined,
    }
  }

  async remember<Result>(
    key: string | number,
    load: () => Result,
    options: RememberOptions<Awaited<Result>> = {},
  ): Promise<Awaited<Result>> {
    if (typeof load !== 'function') {
      throw new WrapError('INVALID_ARGUMENT', 'remember: pass a function that loads the result.', { received: load })
    }
    return (await this.engine.serve(this.#remembers.callOf(key, options, load))) as Awaited<Result>
  }

  async peek<Result>(
    key: string | number,
    options: RememberOptions<Result> = {},
  ): Promise<{ value: Result } | undefined> {
    return (await this.peekAt(this.#peeks.callOf(key, options))) as { value: Result } | undefined
  }

  async set<Result>(key: string | number, value: Result, options: RememberOptions<Result> = {}): Promise<void> {
    await this.setAt(this.#sets.callOf(key, options), [value])
  }

  async explain<Result>(key: string | number, options: RememberOptions<Result> = {}): Promise<Explanation> {
    return this.explainAt(this.#explains.callOf(key, options))
  }

  // These three work on the entries of a call that is not made. They throw if it cannot be keyed.

  /** Gives nothing unless all are fresh. */
  async peekAt(read: Request): Promise<{ value: unknown } | undefined> {
    read.makeKeys(false)
    const reason = this.engine.reasonToBypass(read.policy)
    // In a check there is no method to run instead, and an absence would pass for a difference.
    if (reason === 'disabled' || (reason === 'transaction' && !transactionTakesHits())) return undefined
    const values = await this.engine.peek(read)
    return values.includes(NOTHING) ? undefined : { value: read.resultOf(values) }
  }

  setAt(read: Request, values: readonly unknown[]): Promise<unknown> {
    read.makeKeys(false)
    return this.engine.serve(new SetCall(read, values, this))
  }

  explainAt(read: Request): Promise<Explanation> {
    read.makeKeys(false)
    return explain(this.engine, read)
  }

  async invalidate(...keys: Texts): Promise<void> {
    const texts = keys.flat().map((key) => plainText(key, 'invalidate: a key'))
    await this.engine.invalidator.sendOrThrow({ keys: texts, tags: [], all: false })
  }

  async invalidateTag(...tags: Texts): Promise<void> {
    const texts = tags.flat().map((tag) => plainText(tag, 'invalidateTag: a tag'))
    await this.engine.invalidator.sendOrThrow({ keys: [], tags: texts, all: false })
  }

  async clear(): Promise<void> {
    await this.engine.invalidator.sendOrThrow({ keys: [], tags: [], all: true })
  }

  stats(): CacheStats {
    return { ...this.engine.events.stats }
  }

  on<Name extends keyof CacheEvents>(name: Name, listener: (event: CacheEvents[Name]) => unknown): () => void {
    return this.engine.events.on(name, listener)
  }

  idle(): Promise<void> {
    return this.engine.idle()
  }

  close(): Promise<void> {
    return this.engine.close()
  }
}

import { checkOptions, WrapError } from '@wrap/core'
import type { Link } from '@wrap/core/internal'
import { Entry } from '../engine/entry.js'
import type { Table } from '../engine/table.js'
import { identityOf } from '../keys/identity.js'
import type { Key } from '../keys/key.js'
import { MAX_SIZE_RULE } from '../options.js'
import { type FlagSets, Flags } from './flags.js'
import { once } from './once.js'

/** What a memoizer shares with its views. */
export interface MemoizerState {
  readonly table: Table
  /** For the process's memoizer, this is the settings of `configureMemo`. */
  readonly onOff: { enabled: boolean }
  readonly flags: FlagSets
}

export interface MemoizerStats {
  size: number
  maxSize: number | null
  hits: number
  misses: number
  evictions: number
  /** The entry that was stored or used last, in any namespace. Its `key` does not say which. */
  head: { key: string; hits: number } | null
  /** The entry that would be evicted first. */
  tail: { key: string; hits: number } | null
}

type MemoKey = string | number
type Namespace = string | (abstract new (...args: never) => unknown)

/** Remembers results under keys that you choose. Get one from `memoize()` or `createMemoizer()`. */
export class Memoizer<InNamespace extends boolean = false> extends Flags {
  readonly #state: MemoizerState
  /** The namespaces that lead to this view: names as strings and classes as numbers, so that the two cannot meet. */
  readonly #namespaces: readonly (string | number)[]
  /** The path of this view's keys. It is one step, so that a view of this view is not under it. */
  readonly #path: Key['path']

  /** @internal */
  constructor(state: MemoizerState, namespaces: readonly (string | number)[] = []) {
    super(state.flags)
    this.#state = state
    this.#namespaces = namespaces
    this.#path = [JSON.stringify(namespaces)]
  }

  /**
   * Reactive stores leave an object with a tag alone. Behind their proxy, its private fields would be out of reach.
   * @internal
   */
  get [Symbol.toStringTag](): string {
    return 'Memoizer'
  }

  /**
   * Returns the result under `key`, running `fn` if there is none. `123` and `'123'` are one key. Inside a namespace,
   * a key that is `null`, `undefined` or empty returns `null` without running `fn`.
   */
  memo<Result>(key: MemoKey, fn: () => Result): Result
  memo<Result>(key: InNamespace extends true ? MemoKey | null | undefined : MemoKey, fn: () => Result): Result | null
  memo(key: MemoKey | null | undefined, fn: () => unknown): unknown {
    checkFunction('memo', fn)
    const tableKey = this.#keyOf(key)
    if (!tableKey) {
      if (this.#isView) return null
      const message = 'memo: outside a namespace the key must not be empty. Pass a string or a number.'
      throw new WrapError('INVALID_ARGUMENT', message, { received: key })
    }
    if (!this.isEnabled()) return fn()
    const { table } = this.#state
    const stored = table.find(tableKey)
    return stored === undefined ? table.compute(tableKey, fn, []) : table.use(stored)
  }

  /** A view whose keys are apart from all others. A view of a view is a namespace of its own. */
  for(namespace: Namespace): Memoizer<true> {
    if (typeof namespace !== 'function' && (typeof namespace !== 'string' || !namespace)) {
      throw new WrapError('INVALID_ARGUMENT', 'for: a namespace must be a class or a name.', { received: namespace })
    }
    const id = typeof namespace === 'string' ? namespace : identityOf(namespace).number
    return new Memoizer(this.#state, [...this.#namespaces, id])
  }

  /**
   * Makes a function that runs `fn` at its first call, and again only after a throw or a rejection. `flush`, `disable`
   * and the size limit leave it alone.
   */
  once<Result>(fn: () => Result): () => Result {
    checkFunction('once', fn)
    return once(fn)
  }

  /** Whether `key` has a result. Asking does not count as a use. */
  has(key: MemoKey | null | undefined): boolean {
    const tableKey = this.#keyOf(key)
    return tableKey !== undefined && this.#state.table.has(tableKey)
  }

  /** Drops the result under `key`, and says whether there was one. */
  forget(key: MemoKey | null | undefined): boolean {
    const tableKey = this.#keyOf(key)
    return tableKey !== undefined && this.#state.table.forget(tableKey)
  }

  /** The keys for which `has` is true here, so not those of other namespaces. */
  keys(): string[] {
    const names = Array.from(this.#state.table.results.keysUnder(this.#path), ({ name }) => name as string)
    return names.filter((name) => this.has(name))
  }

  /** Drops the results of this namespace. On the memoizer itself, drops those of all namespaces. */
  flush(): void {
    this.#state.table.flush(this.#isView ? this.#path : [])
  }

  /** Sets one limit across all namespaces, or with `null` lifts it. Lowering it evicts at once. */
  setMaxSize(maxSize: number | null): this {
    checkOptions('setMaxSize', { maxSize: maxSize ?? undefined }, { maxSize: MAX_SIZE_RULE })
    this.#state.table.rules.maxSize = maxSize ?? Infinity
    this.#state.table.evictor?.trim()
    return this
  }

  /** Figures across all namespaces. */
  getStats(): MemoizerStats {
    const { table } = this.#state
    const { size, ...counts } = table.stats()
    const { evictor, rules } = table
    return {
      size,
      maxSize: rules.maxSize === Infinity ? null : (rules.maxSize as number),
      ...counts,
      head: summarize(evictor?.byUse.older),
      tail: summarize(evictor?.byUse.newer),
    }
  }

  /** From now on `memo` runs its function, and neither reads nor writes. The entries stay. */
  disable(): this {
    this.#state.onOff.enabled = false
    return this
  }

  enable(): this {
    this.#state.onOff.enabled = true
    return this
  }

  isEnabled(): boolean {
    return this.#state.onOff.enabled
  }

  get #isView(): boolean {
    return this.#namespaces.length > 0
  }

  /** Gives nothing for an empty key. */
  #keyOf(key: unknown): Key | undefined {
    if (key === null || key === undefined || key === '') return undefined
    if (typeof key === 'string' || typeof key === 'number') return { path: this.#path, name: `${key}` }
    throw new WrapError('INVALID_ARGUMENT', 'A key must be a string or a number. To key on objects, use memoize(fn).', {
      received: key,
    })
  }
}

function summarize(link: Link | undefined): MemoizerStats['head'] {
  return link instanceof Entry ? { key: link.name as string, hits: link.hits } : null
}

function checkFunction(method: string, received: unknown): void {
  if (typeof received === 'function') return
  throw new WrapError('INVALID_ARGUMENT', `${method}: pass a function that computes the result.`, { received })
}

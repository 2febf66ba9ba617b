import type { Method } from '@wrap/core'
import { hasAborted, hooks, isStackDeep, onStack, type RunTrace, signalsOf } from '@wrap/core/internal'
import type { Key } from '../keys/key.js'
import { settings } from '../settings.js'
import { Entry, isEntry } from './entry.js'
import { Evictor } from './evictor.js'
import { howToKeep, type ResultRules } from './how-to-keep.js'
import { releaseContext } from './release-context.js'
import { Tree } from './tree.js'

export interface TableRules extends ResultRules {
  /** In milliseconds. With none, the process's default applies. */
  readonly ttl: number | undefined
  /** With none, the order of use is not kept. */
  maxSize: number | undefined
  /** Whether the method is sure to return a promise, and so can start later. */
  readonly isAsync: boolean
  readonly scope?: 'object' | 'class' | 'request' | undefined
  /** What it has returned so far. */
  returns?: 'values' | 'promises'
}

export interface MemoStats {
  size: number
  hits: number
  misses: number
  /** Results that `maxSize` pushed out. */
  evictions: number
}

/** The results of one method, function or memoizer. A call asks `find`, and then goes to `use` or to `compute`. */
export class Table {
  readonly results: Tree = new Tree()
  size = 0
  /** Made on demand, since there is a table for each object and method, and many never drop a result. */
  evictor: Evictor | undefined
  private hits = 0
  private misses = 0
  /** Counts what may have made a result out of date while it was being computed. */
  private invalidations = 0

  constructor(readonly rules: TableRules) {}

  /** What is stored under a key and has not expired: an entry, a bare result, or `undefined` for nothing. */
  find(key: Key): unknown {
    const stored = this.results.get(key)
    if (!isEntry(stored) || !stored.isExpired) return stored
    this.drop(stored)
    return undefined
  }

  /** Counts a hit on what `find` gave, and returns its result. */
  use(stored: unknown, weakKeys?: Key['weakKeys']): unknown {
    this.hits++
    return isEntry(stored) ? this.useEntry(stored, weakKeys) : stored
  }

  private useEntry(entry: Entry, weakKeys: Key['weakKeys']): unknown {
    entry.hits++
    entry.trace?.reuse()
    if (this.rules.maxSize !== undefined) this.evictor?.markUsed(entry)
    return weakKeys && entry.weakResult ? entry.weakResult.read(weakKeys) : entry.result
  }

  /** Whether a miss should wait for room on the stack before it computes. */
  get mustUnwind(): boolean {
    return this.rules.isAsync && isStackDeep()
  }

  /** Runs the method for a key that has no result, and stores what it returns. */
  compute(key: Key, method: Method, args: readonly unknown[]): unknown {
    this.misses++
    const { misses, invalidations, rules } = this
    const trace = needsTrace(rules, method) ? this.newTrace() : undefined
    rules.returns ??= 'values'
    const result = trace || rules.isAsync ? start(method, args, trace) : method(...args)
    const keepAs = howToKeep(result, rules)
    if (keepAs === 'promise') rules.returns = 'promises'
    if (keepAs === undefined || invalidations !== this.invalidations) return result
    // Another miss meanwhile was a recursive call, perhaps with this very key.
    if (misses !== this.misses) this.remove(key)

    const ttl = rules.ttl ?? settings.defaultTtl
    if (keepAs === 'promise') this.storePromise(key, result as Promise<unknown>, ttl, signalsOf(args), trace)
    else if (ttl > 0) this.storeValue(key, result, ttl, trace?.isPure ? undefined : trace)
    return result
  }

  /** Whether a key has a result. Asking does not count as a use. */
  has(key: Key): boolean {
    return this.find(key) !== undefined
  }

  /** Drops a key's result, and says whether there was one. */
  forget(key: Key): boolean {
    const isPresent = this.has(key)
    if (isPresent) this.remove(key)
    // An absent key may be the one that is being computed.
    else this.invalidations++
    return isPresent
  }

  /** Drops the results under a path, by default all. */
  flush(path: Key['path'] = []): void {
    this.invalidations++
    for (const key of this.results.keysUnder(path)) this.remove(key)
  }

  stats(): MemoStats {
    this.evictor?.trim()
    return { size: this.size, hits: this.hits, misses: this.misses, evictions: this.evictor?.evictions ?? 0 }
  }

  /** Does nothing the second time, when the key may have a new entry. */
  drop(entry: Entry): void {
    if (entry.isDropped) return
    entry.isDropped = true
    this.results.delete(entry)
    this.size--
    this.evictor?.release(entry)
  }

  private remove(key: Key): void {
    const stored = this.results.get(key)
    if (isEntry(stored)) this.drop(stored)
    else if (stored !== undefined) {
      this.results.delete(key)
      this.size--
    }
  }

  private newTrace(): RunTrace | undefined {
    return hooks.traceRun?.(this.rules.source, this.rules.scope === 'request')
  }

  private storeValue(key: Key, value: unknown, ttl: number, trace?: RunTrace): void {
    const staysUntilForgotten = ttl === Infinity && this.rules.maxSize === undefined && !key.weakKeys?.length
    // Bare, a result takes a fraction of an entry's memory. A bare `undefined` would look absent.
    if (staysUntilForgotten && value !== undefined && !trace) {
      this.results.add(key, value)
      this.size++
      return
    }
    const entry = this.addEntry(key, value)
    entry.trace = trace
    this.startClock(entry, ttl)
    this.evictor?.trim()
  }

  /** A promise is shared while it is pending. Only then is it known whether to keep it. */
  private storePromise(
    key: Key,
    promise: Promise<unknown>,
    ttl: number,
    signals: readonly AbortSignal[],
    trace?: RunTrace,
  ): void {
    const entry = this.addEntry(key, promise)
    entry.pendingSignals = signals
    entry.trace = trace ?? this.newTrace()
    promise.then(
      (value) => {
        entry.pendingSignals = undefined
        if (trace?.isPure) entry.trace = undefined
        releaseContext(promise)
        if (ttl > 0 && !hasAborted(signals) && howToKeep(value, this.rules)) this.startClock(entry, ttl)
        else this.drop(entry)
      },
      () => this.drop(entry),
    )
    this.evictor?.trim()
  }

  private addEntry(key: Key, result: unknown): Entry {
    const entry = new Entry(key, result)
    this.results.add(key, entry)
    this.size++
    if (this.rules.maxSize !== undefined) this.openEvictor().markUsed(entry)
    if (entry.weakResult !== undefined) this.openEvictor().dropWhenUnreachable(entry)
    return entry
  }

  private startClock(entry: Entry, ttl: number): void {
    if (ttl !== Infinity && !entry.isDropped) this.openEvictor().expireAfter(entry, ttl)
  }

  private openEvictor(): Evictor {
    this.evictor ??= new Evictor(this)
    return this.evictor
  }
}

/** Only a promise can be built on a cached call, and a trace takes longer than all the rest of a miss. */
function needsTrace({ isAsync, returns, scope }: TableRules, method: Method): boolean {
  return (
    isAsync ||
    scope === 'request' ||
    returns !== 'values' ||
    (method as Partial<Promise<unknown>>)[Symbol.toStringTag] !== undefined
  )
}

/** Apart from `compute`, where the closures would cost every synchronous miss an allocation. */
function start(method: Method, args: readonly unknown[], trace: RunTrace | undefined): unknown {
  return onStack(() => (trace ? trace.follow(() => method(...args)) : method(...args)))
}

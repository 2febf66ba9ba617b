import { kindOf, runBesideScope } from '@wrap/core/internal'
import type { Basis } from '../engine/basis.js'
import { Dependencies } from '../engine/context/dependencies.js'
import { createFrame, enterFrame, leaveFrame } from '../engine/context/frames.js'
import { runTraced } from '../engine/load/run.js'
import type { EngineState } from '../engine/load/state.js'
import type { Item, Request } from '../engine/request/request.js'
import type { Entry } from '../engine/store.js'
import type { Key } from '../keys/key.js'
import { nextMoment } from '../scheduling/time.js'
import type { Classes } from '../values/classes.js'
import { stepTo } from '../values/refusal.js'
import { isObject, Snapshot } from '../values/snapshot.js'

/** A hit whose method gave another result when it was run again. */
export interface Difference {
  readonly key: Key
  readonly basis: Basis
  readonly path: string
}

interface Hit {
  readonly item: Item
  readonly basis: Basis
  /** A copy of what the caller got. */
  readonly served: unknown
}

/** Runs a method again, to compare it with the hits of one request. */
export class Check {
  readonly #hits: Hit[] = []

  constructor(
    private readonly engine: EngineState,
    readonly request: Request,
  ) {}

  /** Call it before the caller has the result, which may be the snapshot's own data. */
  add(item: Item, { snapshot, basis }: Entry): void {
    try {
      this.#hits.push({ item, basis, served: comparableOf(snapshot) })
    } catch {
      // A raw result that JSON cannot hold has no form in which to compare it.
    }
  }

  /** Never rejects. The cached calls that the method makes just run, or they would repeat the entry's mistake. */
  async run(): Promise<Difference[]> {
    const { request } = this
    const dependencies = new Dependencies(this.engine.cache, request.policy)
    dependencies.isOpen = false
    const frame = createFrame(nextMoment(), 'check', dependencies)
    // The caller may have reused its arguments since.
    const hits = this.#hits.filter(({ item }) => request.isUnchanged(item))
    const batches = hits.length ? request.batchesOf(hits) : []
    const compareAll = (): Promise<Difference[][]> => Promise.all(batches.map((hits) => this.#compare(hits)))
    try {
      // What it left in the request's memo could be older than a write that the request goes on to make.
      return (await enterFrame(frame, () => runBesideScope(compareAll))).flat()
    } finally {
      leaveFrame(frame)
    }
  }

  async #compare(hits: readonly Hit[]): Promise<Difference[]> {
    const { request } = this
    const source = request.policy.source.label
    const items = hits.map(({ item }) => item)
    const start = performance.now()
    try {
      const result = await runTraced(request, items, items, 'verify', () => false)
      return request.valuesOf(result, items).flatMap((value, place) => this.#differenceOf(hits[place] as Hit, value))
    } catch {
      // An origin that fails says nothing of the entry.
      return []
    } finally {
      const duration = performance.now() - start
      for (const { key } of items)
        this.engine.events.emit('load', { key: key.text, source, reason: 'verify', duration, stored: false })
    }
  }

  #differenceOf({ item, basis, served }: Hit, value: unknown): Difference[] {
    const { request } = this
    const { classes } = this.engine.settings
    const loaded = comparableOf(Snapshot.of(value, request.policy.serialize, classes))
    // To a list, a single method's `null` is an absence.
    const path = firstDifference(request.policy.list ? (served ?? undefined) : served, loaded, classes)
    return path && request.isUnchanged(item) ? [{ key: item.key, basis, path }] : []
  }
}

/** A copy of a result that nobody else holds. A raw one is taken as JSON, since that is what a store makes of it. */
function comparableOf(snapshot: Snapshot): unknown {
  if (snapshot.form === 'absent') return undefined
  if (snapshot.form !== 'raw') return snapshot.take()
  return JSON.parse(JSON.stringify({ result: snapshot.data })).result
}

/**
 * Where two results first differ, as in `result.lines[0].price`. The order of properties does not count, nor which parts
 * are one object. The items of a `Map` or a `Set` go by their place, so that the path quotes none of them.
 */
function firstDifference(first: unknown, second: unknown, classes: Classes): string | undefined {
  const compared = new Map<object, Set<object>>()
  const textOf = (value: object): string => JSON.stringify(Snapshot.of(value, true, classes).data)

  function compare(one: unknown, other: unknown, path: string): string | undefined {
    if (!isObject(one) || !isObject(other)) return Object.is(one, other) ? undefined : path
    if (Object.getPrototypeOf(one) !== Object.getPrototypeOf(other)) return path
    if (compared.get(one)?.has(other)) return undefined
    compared.set(one, (compared.get(one) ?? new Set()).add(other))

    const parts = partsOf(one, classes)
    const otherParts = partsOf(other, classes)
    if (!parts || !otherParts) return textOf(one) === textOf(other) ? undefined : path
    for (const name of new Set([...parts.keys(), ...otherParts.keys()])) {
      const place = path + stepTo(name)
      const difference =
        parts.has(name) === otherParts.has(name) ? compare(parts.get(name), otherParts.get(name), place) : place
      if (difference) return difference
    }
    return undefined
  }

  return compare(first, second, 'result')
}

/** Gives nothing for a value that is compared whole, such as a date. */
function partsOf(value: object, classes: Classes): Map<string, unknown> | undefined {
  const kind = kindOf(value)
  if (kind === 'Map' || kind === 'Set') return new Map(Object.entries([...(value as Set<unknown>)]))
  const isItsProperties =
    kind === 'Object' || kind === 'Array' || classes.kindOf(Object.getPrototypeOf(value))?.byProperties
  return isItsProperties ? new Map(Object.entries(value)) : undefined
}

import { runBesideScope } from '@wrap/core/internal'
import { nextMoment } from '../scheduling/moment.js'
import type { Classes } from '../values/classes.js'
import { comparableOf, firstDifference } from '../values/difference.js'
import { Snapshot } from '../values/snapshot.js'
import type { Backend, Entry } from './backend.js'
import type { Basis } from './basis.js'
import { Dependencies, type Host } from './dependencies.js'
import type { Events } from './events.js'
import { createFrame, enterFrame, leaveFrame } from './frames.js'
import type { Invalidator } from './invalidator.js'
import type { Item, Request } from './request.js'
import { traceLoad } from './tracing.js'

/** What checks work with. */
export interface CheckAccess {
  readonly cache: Host
  readonly backend: Backend
  readonly events: Events
  readonly classes: Classes
  readonly invalidator: Invalidator
}

/** A hit whose method gave another result when it was run again. */
export interface Difference {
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
    private readonly access: CheckAccess,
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
    const dependencies = new Dependencies(this.access.cache, request.policy, [], 0, undefined)
    dependencies.isOpen = false
    const frame = createFrame(nextMoment(), request.policy.soFar, 'check', dependencies)
    // The caller may have reused its arguments since.
    const batches = request.batchesOf(this.#hits.filter(({ item }) => request.isUnchanged(item)))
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
    const { source } = request.policy
    const items = hits.map(({ item }) => item)
    const start = performance.now()
    try {
      const result = await traceLoad(items, source, 'verify', () => request.run(items, () => false))
      return request.valuesOf(result, items).flatMap((value, place) => this.#differenceOf(hits[place] as Hit, value))
    } catch {
      // An origin that fails says nothing of the entry.
      return []
    } finally {
      const duration = performance.now() - start
      for (const { key } of items)
        this.access.events.loaded(key.text, source, { reason: 'verify', duration, stored: false })
    }
  }

  #differenceOf({ item, basis, served }: Hit, value: unknown): Difference[] {
    const { request } = this
    const { classes } = this.access
    const loaded = comparableOf(Snapshot.of(value, request.policy.serialize, classes))
    // To a list, a single method's `null` is an absence.
    const path = firstDifference(request.policy.list ? (served ?? undefined) : served, loaded, classes)
    return path && request.isUnchanged(item) ? [{ basis, path }] : []
  }
}

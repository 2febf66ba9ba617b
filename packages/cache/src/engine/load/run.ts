import { runWithRoom } from '@wrap/core/internal'
import type { Key } from '../../keys/key.js'
import type { LoadReason } from '../events.js'
import { changedArguments, type Item, type Request, regainArguments } from '../request/request.js'
import { NOTHING } from '../request/take.js'
import type { Lookup } from '../share/lookup.js'
import type { Invalidator } from './invalidator.js'

/**
 * Runs a method for some items with no cache, and invalidates once it has settled: one that throws may have half written.
 *
 * @param invalidator Absent when no cache could be found.
 * @returns A value for each item.
 */
export async function runUncached(
  request: Request,
  items: readonly Item[],
  invalidator: Invalidator | undefined,
): Promise<unknown[]> {
  let values: unknown[] | undefined
  try {
    const runs = request
      .batchesOf(items)
      .map(async (batch) => request.valuesOf(await runWithRoom(() => request.run(batch)), batch))
    // A run that went on after another had failed could outlive the transaction that it is in.
    if (runs.length > 1) await Promise.allSettled(runs)
    values = runs.length === 1 ? await runs[0] : (await Promise.all(runs)).flat()
    return values as unknown[]
  } finally {
    const invalidation = request.invalidation?.(values?.[0])
    if (invalidation) await invalidator?.afterRun(request, invalidation)
  }
}

/** The same for lookups, which get the values. */
export async function answerUncached(
  invalidator: Invalidator,
  request: Request,
  lookups: readonly Lookup[],
): Promise<void> {
  const items = lookups.map(({ item }) => item)
  if (request.hasWaited && !regainArguments(request, items)) throw changedArguments(request)
  const values = await runUncached(request, items, invalidator)
  for (const [place, lookup] of lookups.entries()) if (lookup.value === NOTHING) lookup.value = values[place]
}

/** Absent in a browser. Node's types lack `hasSubscribers`, which all supported versions have. */
const channel:
  | { readonly hasSubscribers?: boolean; tracePromise(run: () => Promise<unknown>, context: object): unknown }
  | undefined = /* @__PURE__ */ globalThis.process
  ?.getBuiltinModule?.('node:diagnostics_channel')
  ?.tracingChannel?.('wrap:cache:load')

/** Runs a method, and traces that if it is for any entries. */
export function runTraced(
  request: Request,
  items: readonly Item[],
  entries: readonly { readonly key: Key }[],
  reason: LoadReason,
  isAwaited: (() => boolean) | undefined,
): Promise<unknown> {
  if (!channel?.hasSubscribers || !entries.length) return request.run(items, isAwaited)
  const keys = entries.map(({ key }) => key.text)
  const context = { key: keys[0], keys, source: request.policy.source.label, reason }
  return channel.tracePromise(() => request.run(items, isAwaited), context) as Promise<unknown>
}

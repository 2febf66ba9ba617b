import { runWithRoom } from '@wrap/core/internal'
import { changedArguments, regainArguments } from './arguments.js'
import type { Invalidator } from './invalidator.js'
import type { Call, Lookup } from './lookup.js'
import type { Item, Request } from './request.js'
import type { EngineState } from './state.js'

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
export async function answerUncached(engine: EngineState, call: Call, lookups: readonly Lookup[]): Promise<void> {
  const items = lookups.map(({ item }) => item)
  if (call.mayHaveChanged && !regainArguments(call.request, items)) throw changedArguments(call.request)
  const values = await runUncached(call.request, items, engine.invalidator)
  for (const [place, lookup] of lookups.entries()) lookup.answer(values[place])
}

import { randomUUID } from 'node:crypto'
import { configureCache } from '@wrap/cache'
import { afterEach, beforeEach, expect, onTestFinished, vi } from 'vitest'
import { collectWarnings } from '../../../core/test/support/warnings.js'
import { isFullMatrix } from '../support/matrix.js'
import { describeArguments } from './arguments.js'
import { describeCachedReads } from './cached-reads.js'
import { describeCancelling } from './cancelling.js'
import { describeCurrentLoad } from './current-load.js'
import { describeDependencyRaces } from './dependency-races.js'
import { describeExplain } from './explain.js'
import { describeFreshness } from './freshness.js'
import { describeIntegration } from './integration.js'
import { describeInvalidation } from './invalidation.js'
import { describeKeys } from './keys.js'
import { describeLifetimes } from './lifetimes.js'
import { describeListResults } from './list-results.js'
import { describeLists } from './lists.js'
import { describeLoadEvents } from './load-events.js'
import { describeLoads } from './loads.js'
import { describeManyDependencies } from './many-dependencies.js'
import { describeNestedCalls } from './nested-calls.js'
import { describeObjects } from './objects.js'
import { describePeekAndSet } from './peek-and-set.js'
import { describePieces } from './pieces.js'
import { describePuts } from './puts.js'
import { describeReadsInWrites } from './reads-in-writes.js'
import { describeResultTags } from './result-tags.js'
import { describeStaleModes } from './stale-modes.js'
import { describeTransactions } from './transactions.js'
import { describeValues } from './values.js'
import { describeVerify } from './verify.js'
import { describeVersions } from './versions.js'
import { describeWaiting } from './waiting.js'

const QUICK_PARTS = [
  describeKeys,
  describeObjects,
  describeArguments,
  describeValues,
  describeLifetimes,
  describeFreshness,
  describeStaleModes,
  describeVersions,
  describeLoads,
  describeWaiting,
  describeCancelling,
  describeInvalidation,
  describeNestedCalls,
  describeResultTags,
  describeDependencyRaces,
  describeTransactions,
  describeCachedReads,
  describeCurrentLoad,
  describeIntegration,
  describePieces,
  describeReadsInWrites,
  describePuts,
  describePeekAndSet,
  describeLists,
  describeListResults,
  describeLoadEvents,
  describeExplain,
  describeVerify,
]
/** The last part writes hundreds of thousands of records, which on some stores takes minutes. */
export const ALL_PARTS = [...QUICK_PARTS, describeManyDependencies]

/**
 * What every cache must do, whatever its store. Call it inside a `describe`.
 *
 * @param create Makes a cache from `createCache`'s options.
 * @param elsewhere Given a namespace, makes something that invalidates it from outside the test's cache.
 * @param isPlainKeyv Whether the store can neither say which tag was invalidated, nor lengthen or replace a token.
 * @param isInProcess Whether two caches share nothing.
 * @param hasMemory Whether it is in the process, or has a local tier.
 */
export function describeBehaviour(
  create,
  {
    elsewhere,
    isPlainKeyv,
    isInProcess,
    hasMemory = isInProcess,
    parts = isFullMatrix ? ALL_PARTS : QUICK_PARTS,
    timeout = '20s',
  } = {},
) {
  const warnings = collectWarnings()
  const context = {
    warnings,
    elsewhere,
    isPlainKeyv,
    isInProcess,
    hasMemory,
    /** Replaces the process's cache with one in a new namespace. */
    open(options) {
      context.namespace = options?.namespace ?? randomUUID()
      const cache = configureCache(create({ namespace: context.namespace, timeout, ...options }))
      context.cache = cache
      onTestFinished(() => cache.close())
      return cache
    },
  }
  beforeEach(() => {
    vi.useFakeTimers({ toFake: ['Date'] })
    context.open()
  })
  afterEach(() => {
    vi.useRealTimers()
    // A test that expects a warning takes it out of the list.
    expect(warnings).toEqual([])
  })

  for (const part of parts) part(context)
}

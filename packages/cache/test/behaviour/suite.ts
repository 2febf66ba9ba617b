import { randomUUID } from 'node:crypto'
import { configureCache } from '@wrap/cache'
import { afterEach, beforeEach, expect, onTestFinished, vi } from 'vitest'
import { collectWarnings } from '../../../core/test/support/warnings.js'
import { describeInvalidation } from './invalidation.js'
import { describeKeys } from './keys.js'
import { describeLifetimes } from './lifetimes.js'
import { describeLoads } from './loads.js'
import { describeValues } from './values.js'

/**
 * What every cache must do, whatever its store. Call it inside a `describe`.
 *
 * @param create Makes a cache from `createCache`'s options.
 * @param elsewhere Given a namespace, makes something that invalidates it from outside the test's cache.
 */
export function describeBehaviour(create, elsewhere) {
  const warnings = collectWarnings()
  const context = {
    warnings,
    elsewhere,
    /** Replaces the process's cache with one in a new namespace. */
    open(options) {
      context.namespace = randomUUID()
      const cache = configureCache(create({ namespace: context.namespace, timeout: '20s', ...options }))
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

  for (const part of [describeKeys, describeValues, describeLifetimes, describeLoads, describeInvalidation])
    part(context)
}

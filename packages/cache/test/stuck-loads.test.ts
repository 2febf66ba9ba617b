import { createCache } from '@wrap/cache'
import Keyv from 'keyv'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { runScript } from '../../core/test/support/run-script.js'
import { cachedMethod } from './support/subject.js'

beforeEach(() => vi.useFakeTimers())
afterEach(() => vi.useRealTimers())

test('each stuck load gets one successor after maxWait, until a caller has waited for five', async () => {
  const get = cachedMethod({ cache: createCache(), key: 'k' }, () => new Promise(() => {}))
  for (let caller = 0; caller < 50; caller++) get()
  const runs = []
  for (const time of [9999, 1, 9999, 1, 10_000, 10_000, 10_000]) {
    await vi.advanceTimersByTimeAsync(time)
    runs.push(get.runs)
  }
  expect(runs).toEqual([1, 2, 2, 3, 4, 5, 50])
})

test('a caller that finds a load already stuck does not wait for it', async () => {
  const get = cachedMethod({ cache: createCache(), key: 'k' })
  get.hold()
  get()
  await vi.advanceTimersByTimeAsync(10_000)
  const calls = Promise.all([get(), get()])
  await vi.advanceTimersByTimeAsync(1)
  expect(await calls).toEqual([2, 2])
})

test('a waiter whose stuck load’s successor is aborted runs the method itself', async () => {
  const get = cachedMethod({ cache: createCache(), key: 'k' })
  const [, successor, caller] = [get.hold(), get.hold(), new AbortController()]
  get()
  const calls = Promise.allSettled([get(caller.signal), get()])
  await vi.advanceTimersByTimeAsync(10_001)
  caller.abort()
  successor.fail('aborted')
  expect(await calls).toMatchObject([{ reason: 'aborted' }, { value: 3 }])
})

test('a waiter whose read outlasts the whole successor gets its result all the same', async () => {
  const records = new Map()
  let reads = 0
  const store = new Keyv(
    Object.assign(records, {
      // As a pool of connections may, it answers the first waiter's second read last.
      async getMany(keys) {
        const values = keys.map((key) => records.get(key))
        if (keys.some((key) => key.includes(':entry:')) && ++reads === 4)
          await new Promise((resolve) => setTimeout(resolve, 500))
        return values
      },
    }),
  )
  const get = cachedMethod({ cache: createCache({ store }), key: 'k' })
  get.hold()
  const calls = []
  for (let caller = 0; caller < 3; caller++) {
    calls.push(get())
    await vi.advanceTimersByTimeAsync(1)
  }
  await vi.advanceTimersByTimeAsync(11_000)
  expect([await Promise.all(calls.slice(1)), reads]).toEqual([[2, 2], 5])
})

test('a caller with no old result to fall back on keeps the process alive until it takes over', async () => {
  vi.useRealTimers()
  expect(await runScript(new URL('scripts/take-over.ts', import.meta.url))).toBe('taken over')
})

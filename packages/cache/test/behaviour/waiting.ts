import { setTimeout } from 'node:timers/promises'
import { CacheEach } from '@wrap/cache'
import { describe, expect, test, vi } from 'vitest'
import { meeting } from '../../../core/test/support/gate.js'
import { wrapError } from '../../../core/test/support/warnings.js'
import { until } from '../support/servers.js'
import { cachedMethod } from '../support/subject.js'

export function describeWaiting(context) {
  const missed = (count) => until(`${count} calls have missed`, () => context.cache.stats().misses >= count)

  describe('a load never waits for one that is waiting for it', () => {
    const options = { key: 'node:{0}', maxWait: Infinity }

    test.each([2, 3, 150])('in a circle of %i', async (size) => {
      const allAreLoading = meeting(size)
      const get = cachedMethod(options, async (id, isShallow) => {
        if (isShallow) return [id]
        await allAreLoading()
        return [id, ...(await get((id + 1) % size, true))]
      })
      const results = await Promise.all(Array.from({ length: size }, (_, id) => get(id)))
      expect(results.map((ids) => ids.slice(0, 2))).toEqual(results.map((_, id) => [id, (id + 1) % size]))
      expect(get.runs).toBe(size + 1)
    })

    test('through other methods and another cache', async () => {
      const [first, second, bothAreLoading] = [context.cache, context.open(), meeting(2)]
      const create = (cache, name, other) =>
        cachedMethod({ ...options, cache }, async (_, isShallow) => {
          if (isShallow) return name
          await bothAreLoading()
          return name + (await cache.remember(`via ${name}`, () => other()(1, true)))
        })
      const a = create(first, 'a', () => b)
      const b = create(second, 'b', () => a)
      expect(await Promise.all([a(1), b(1)])).toEqual(['ab', 'ba'])
      expect(context.warnings.splice(0)).toContainEqual(wrapError('HIDDEN_DEPENDENCY', 'another cache'))
    })

    test('when it comes back to its own key 150 levels down', async () => {
      const get = cachedMethod(options, (id, isShallow) => (isShallow ? 'bottom' : get((id + 1) % 150, id === 149)))
      expect(await get(0)).toBe('bottom')
    })

    test('in two lists that each need an id of the other', async () => {
      const bothAreLoading = meeting(2)
      class Tree {
        @CacheEach({ key: 'node:{ids[*]}', by: 'id', maxWait: Infinity }) async nodes(ids, isShallow) {
          if (isShallow) return ids.map((id) => ({ id }))
          await bothAreLoading()
          const [other] = await this.nodes([3 - ids[0]], true)
          return [{ id: ids[0], other: other.id }]
        }
      }
      const lists = await Promise.all([new Tree().nodes([1]), new Tree().nodes([2])])
      expect(lists.flat()).toEqual([
        { id: 1, other: 2 },
        { id: 2, other: 1 },
      ])
    })

    test('but two loads still share a third', async () => {
      const [inner, bothAreLoading] = [cachedMethod({ key: 'inner' }), meeting(2)]
      const outer = cachedMethod(options, () => bothAreLoading().then(() => inner()))
      expect([await Promise.all([outer(1), outer(2)]), inner.runs]).toEqual([[1, 1], 1])
    })
  })

  describe('a load that is stuck past maxWait gets one successor', () => {
    /** Two methods with one key: one gives up at once, and one never does. */
    function stuckLoad(options) {
      const [impatient, patient] = [1, Infinity].map((maxWait) =>
        cachedMethod({ key: 'k', maxWait, ...options }, () => `after ${maxWait}`),
      )
      return { impatient, patient }
    }

    test('whose result all waiters get', async () => {
      const get = cachedMethod({ key: 'k', maxWait: '3s' })
      const hold = get.hold()
      const stuck = get()
      await hold.reached
      expect([new Set(await Promise.all(Array.from({ length: 50 }, () => get()))), get.runs]).toEqual([new Set([2]), 2])
      hold.release()
      expect([await stuck, await get()]).toEqual([1, 2])
    })

    test('and they get its own, if it ends first after all', async () => {
      const { impatient, patient } = stuckLoad({ ttl: 0 })
      const holds = [patient.hold(), patient.hold(), impatient.hold()]
      const calls = [patient()]
      await holds[0].reached
      const waiters = Array.from({ length: 10 }, () => patient())
      await missed(11)
      calls.push(impatient())
      await until('there is a successor', () => patient.runs + impatient.runs > 1)
      holds[0].release()
      // One of them may be running the successor.
      const served = []
      for (const waiter of waiters) waiter.then((result) => served.push(result))
      await until('the waiters are served', () => served.length >= 9)
      expect(new Set(served)).toEqual(new Set(['after Infinity']))
      for (const hold of holds) hold.release()
      await Promise.all([...calls, ...waiters])
    })

    test('but not its error', async () => {
      const { impatient, patient } = stuckLoad()
      const holds = [patient.hold(), patient.hold(), impatient.hold()]
      const stuck = patient().catch((error) => error)
      await holds[0].reached
      const waiters = Promise.all([patient(), patient(), impatient()])
      await until('there is a successor', () => patient.runs + impatient.runs > 1)
      await setTimeout(5)
      holds[0].fail('timed out')
      expect(await stuck).toBe('timed out')
      for (const hold of holds) hold.release()
      for (const result of await waiters) expect(result).toMatch(/^after/)
    })

    test('also when it is a refresh that nobody waits for', async () => {
      const get = cachedMethod({ key: 'k', ttl: '1m', staleWhileRevalidate: '1h', maxWait: '50ms' })
      await get()
      vi.advanceTimersByTime(60_000)
      const hold = get.hold()
      await get()
      await hold.reached
      await until('a successor has been stored', async () => (await get()) > 2)
      hold.release()
      await context.cache.idle()
    })

    test('with maxWait: 0, every caller runs the method', async () => {
      const allAreRunning = meeting(20)
      const get = cachedMethod({ key: 'k', maxWait: 0 }, allAreRunning)
      await Promise.all(Array.from({ length: 20 }, () => get()))
      expect(get.runs).toBe(20)
    })
  })

  test('those who waited for a result that cannot be copied run the method side by side', async () => {
    class Row {}
    const othersAreRunning = meeting(3)
    const get = cachedMethod({ key: 'k', maxWait: Infinity }, async () => {
      if (get.runs > 1) await othersAreRunning()
      return new Row()
    })
    expect(new Set(await Promise.all([get(), get(), get(), get()])).size).toBe(4)
    expect([get.runs, context.warnings.splice(0)]).toEqual([4, [wrapError('UNSTORABLE_VALUE', 'an instance of Row')]])
  })
}

import { aroundTransaction, Cache, CacheEach, CachePut } from '@wrap/cache'
import { gate } from '../../../core/test/support/gate.js'

/**
 * A cached method as a function. By default each run returns the next number, so equal results mean one run.
 * `hold()` makes the next run stop after it has read its result, until the test lets it go.
 */
export function cachedMethod(options, body, decorator = Cache) {
  const holds = []
  // These classes come from one factory, but stand for different ones that write the same key.
  const scope = typeof options?.key === 'string' ? 'class' : undefined
  class Subject {
    @decorator(scope ? { scope, ...options } : options) async run(...args) {
      const run = ++call.runs
      const result = body ? body(...args) : run
      const hold = holds.shift()
      if (hold) await result
      hold?.reached.open()
      await hold?.released.promise
      return result
    }
  }
  const subject = new Subject()
  const call = Object.assign((...args) => subject.run(...args), {
    subject,
    runs: 0,
    hold() {
      const hold = { reached: gate(), released: gate() }
      holds.push(hold)
      return { reached: hold.reached.promise, release: hold.released.open, fail: hold.released.fail }
    },
  })
  return call
}

export const putMethod = (options, body) => cachedMethod(options, body, CachePut)

/**
 * The same for `@CacheEach`. By default the key is `row:{0[*]}`, and each positive id has the item `{ id, run }`. They come
 * back in reverse. `asked` has the ids of each run.
 */
export function listMethod(options, body) {
  const asked = []
  function run(ids, ...rest) {
    asked.push(ids)
    return body ? body(ids, ...rest) : [...ids].flatMap((id) => (id > 0 ? { id, run: asked.length } : [])).reverse()
  }
  return Object.assign(cachedMethod({ key: 'row:{0[*]}', by: 'id', ...options }, run, CacheEach), { asked })
}

/** Each way to end the entry `row:1`, which has the tag `rows`. A put stores `'new'` in its place. */
export const WRITES = {
  'a decorated write': (cache) => cachedMethod({ cache, invalidates: ['row:{0}'] })(1),
  'a put': (cache) => putMethod({ cache, key: 'row:{0}', tags: ['rows'] }, () => 'new')(1),
  set: (cache) => cache.set('row:1', 'new'),
  invalidate: (cache) => cache.invalidate('row:1'),
  invalidateTag: (cache) => cache.invalidateTag('rows'),
  clear: (cache) => cache.clear(),
  'a transaction': (cache) =>
    aroundTransaction(() => cache.invalidate('row:1').then(() => cache.invalidateTag('other'))),
}

export const range = (count, first = 0) => Array.from({ length: count }, (_, index) => first + index)

export async function inTurn(call, argumentLists) {
  const results = []
  for (const args of argumentLists) results.push(await call(...args))
  return results
}

export function nextEvent(cache, name) {
  return new Promise((resolve) => {
    const unsubscribe = cache.on(name, (event) => resolve(unsubscribe() ?? event))
  })
}

/** Whether the second of two calls gives what the first did. */
export async function repeats(call) {
  const first = await call()
  return JSON.stringify(await call()) === JSON.stringify(first)
}

export function collectEvents(cache, name) {
  const events = []
  cache.on(name, (event) => events.push(event))
  return events
}

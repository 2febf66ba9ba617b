import { Cache, useCache } from '@wrap/cache'
import { callMany } from '../cache/caller.js'
import { type Row, rowFor } from '../cache/rows.js'
import { checkCalls } from '../worker/check.js'
import { liveBytes } from '../worker/heap.js'

const STEPS = 10
const CALLERS = 100

class Users {
  runs = 0

  @Cache({ key: 'user:{id}', ttl: '250ms', tags: ['users', 'user-{id}'] })
  async get(id: number): Promise<Row> {
    this.runs++
    return rowFor(id)
  }
}

/** Calls a cached method once for each of so many keys, and resolves with the size of the heap after each tenth. */
export async function callOnce(cache: Cache, keys: number, onStep: (done: number) => void): Promise<number[]> {
  const users = new Users()
  useCache(users, cache)
  const heap: number[] = []
  let calls = 0
  while (calls < keys) {
    const wrong = await callMany(users, () => calls++, keys / STEPS, CALLERS)
    checkCalls({ calls, wrong, runs: users.runs }, 1)
    heap.push(liveBytes())
    onStep(calls)
  }

  // A cache that stores nothing is flat too.
  await users.get(keys)
  await users.get(keys)
  checkCalls({ calls: keys + 1, wrong: 0, runs: users.runs }, 1)
  if (cache.stats().errors > 0) throw new Error(`The store failed ${cache.stats().errors} times.`)
  return heap
}

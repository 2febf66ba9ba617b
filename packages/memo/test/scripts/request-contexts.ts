import { AsyncLocalStorage } from 'node:async_hooks'
import { createContainer, runInScope } from '@wrap/core'
import { Memo, memoize } from '@wrap/memo'
import { collectGarbage } from '../../../core/test/support/collect-garbage.js'

class Service {
  @Memo(['id']) async find(id) {
    await null
    return id
  }
  @Memo(['id'], { ttl: '1h', maxSize: 10 }) chained(id) {
    return Promise.resolve(id).then((value) => value)
  }
}
const service = new Service()
const memoized = memoize(async (id) => id)
const calls = {
  method: () => service.find(1),
  chained: () => service.chained(1),
  function: () => memoized(1),
  memoizer: () => memoize().memo('key', async () => 1),
  once: memoize().once(async () => 1),
}
const requests = new AsyncLocalStorage()

/** The request is in the program's own storage, and in the scope's container. */
async function serve(call) {
  const request = {}
  const container = createContainer().value('request', request)
  const promise = requests.run(request, () => runInScope({ container }, call))
  await promise
  return { request: new WeakRef(request), promise }
}

const outcomes = {}
for (const [name, call] of Object.entries(calls)) {
  const { request, promise } = await serve(call)
  await collectGarbage()
  outcomes[name] = {
    isFreed: !request.deref(),
    isSamePromise: call() === promise,
    laterContext: await requests.run('later', () => call().then(() => requests.getStore())),
  }
}
console.log(JSON.stringify(outcomes))

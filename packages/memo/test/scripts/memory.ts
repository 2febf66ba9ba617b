import { setTimeout } from 'node:timers/promises'
import { runInScope } from '@wrap/core'
import { Memoize, memoOf } from '@wrap/memo'
import { collectGarbage } from '../../../core/test/support/collect-garbage.js'

class Argument {}
class Service {
  @Memoize({ ttl: '1h', maxSize: 10 }) self() {
    return this
  }
  @Memoize echo(...args) {
    return { args }
  }
  @Memoize({ scope: 'request', ttl: '1h' }) perRequest() {
    return {}
  }
  @Memoize({ ttl: '5ms' }) brief(key) {
    return { key }
  }
}

const service = new Service()
const living = new Argument()
const kept = new WeakRef(service.echo(living))
service.self()

function use() {
  const [argument, nested] = [new Argument(), new Argument()]
  service.echo(argument)
  service.echo(living, { nested })
  return {
    object: new WeakRef(new Service().self()),
    argument: new WeakRef(argument),
    nestedArgument: new WeakRef(nested),
    requestResult: new WeakRef(runInScope(() => service.perRequest())),
    expiredResult: new WeakRef(service.brief('first')),
  }
}
const references = use()

const before = await collectGarbage()
for (let key = 0; key < 300_000; key++) service.brief(`key ${key}`)
await setTimeout(10)
const heapGrowth = (await collectGarbage()) - before

console.log(
  JSON.stringify({
    heapGrowth,
    collected: Object.fromEntries(Object.entries(references).map(([name, reference]) => [name, !reference.deref()])),
    entriesOfCollectedArguments: memoOf(service, 'echo').stats().size - 1,
    keptWhileArgumentLives: service.echo(living) === kept.deref(),
  }),
)

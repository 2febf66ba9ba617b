import { Observed, observe, registerObserver } from '@wrap/core/observers'
import { ghost, lazy, withAccessors } from '@wrap/core/wrappers'
import { collectGarbage } from '../support/collect-garbage.js'

const kept = []
const observer = { notifyAfter() {} }
const idle = () => {}

class Service {
  @Observed(observer) async start() {
    kept.push(setInterval(idle, 60_000).unref())
  }
}

async function use() {
  const service = new Service()
  const argument = {}
  const groups = [{ members: ['start'], load: idle }]
  const wrapper = observe(
    withAccessors(
      ghost(
        lazy(Service, () => service),
        groups,
      ),
    ),
    [observer],
  )
  kept.push(registerObserver(service, observer), wrapper.start(argument))
  await kept.at(-1)
  return [service, argument, wrapper].map((object) => new WeakRef(object))
}

const references = await use()
await collectGarbage()
console.log(JSON.stringify(references.map((reference) => reference.deref() === undefined)))

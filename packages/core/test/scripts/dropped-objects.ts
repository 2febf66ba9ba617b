import { createContainer, Decorator, DecoratorManager, defineDecorator } from '@wrap/core'
import { collectGarbage } from '../support/collect-garbage.js'

const Pass = defineDecorator(
  class extends Decorator {
    wrap(method) {
      return (...args) => method(...args)
    }
  },
)
class Base {
  @Pass run() {}
}
const manager = new DecoratorManager({ container: createContainer() })

function use() {
  class Local extends Base {}
  const object = manager.instantiate(Local)
  for (let call = 0; call < 1000; call++) object.run()
  return [new WeakRef(object), new WeakRef(Local)]
}

const references = use()
await collectGarbage()
console.log(JSON.stringify(references.map((reference) => reference.deref() === undefined)))

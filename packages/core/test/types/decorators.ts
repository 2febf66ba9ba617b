import {
  CallAfter,
  CallBefore,
  configure,
  createContainer,
  Decorator,
  DecoratorManager,
  defineDecorator,
  type Method,
  token,
} from '@wrap/core'
import { expectTypeOf } from 'vitest'

class Logger {
  log(_line: string) {}
}
const PORT = token<number>('port')

class Logging extends Decorator {
  constructor(private readonly label = 'call') {
    super()
  }
  wrap(method: Method): Method {
    expectTypeOf(this.getContainer().get(Logger)).toEqualTypeOf<Logger>()
    expectTypeOf(this.getContainer().get(PORT)).toEqualTypeOf<number>()
    return (...args) => method(this.label, ...args)
  }
}
const Logged = defineDecorator(Logging)
const Anywhere = defineDecorator(Logging, { getters: true, classes: { covers: (site) => site.async } })
const Counted = defineDecorator(Logging, { prepare: (site, times: number) => [site.label.repeat(times)] as const })

@Anywhere('class')
class Orders {
  constructor(readonly rate: number) {}

  @Logged bare() {}
  @Logged() static called() {}
  @Logged('x') generic<Item>(item: Item): Item[] {
    return [item]
  }
  overloaded(value: string): string
  overloaded(value: number): number
  @Logged overloaded(value: unknown) {
    return value
  }
  @Anywhere get size() {
    return 1
  }
  @Counted(2) prepared() {}

  @CallBefore((id) => expectTypeOf(id).toEqualTypeOf<number>())
  @CallAfter((total, _id, note) => {
    expectTypeOf(total).toEqualTypeOf<number>()
    expectTypeOf(note).toEqualTypeOf<string>()
  })
  async total(id: number, note: string) {
    return id + note.length
  }

  @CallBefore(async () => {}) waits() {
    return Promise.resolve(1)
  }
  @CallBefore(() => {
    throw new Error('never')
  })
  neverRuns() {}
  // @ts-expect-error it cannot wait for the callback
  @CallBefore(async () => {}) cannotWait() {}

  // @ts-expect-error the constructor takes a string
  @Logged(1) wrongArgument() {}
  // @ts-expect-error prepare needs its argument
  @Counted missingArgument() {}
  // @ts-expect-error getters are not allowed
  @Logged() get refused() {
    return 1
  }
}

const orders = new DecoratorManager({ container: new Map() }).instantiate(Orders, 1)
expectTypeOf(orders.generic('a')).toEqualTypeOf<string[]>()
expectTypeOf(orders.overloaded(1)).toEqualTypeOf<number>()
// @ts-expect-error the constructor's arguments are checked
new DecoratorManager().instantiate(Orders, 'one')

configure({ container: new Map([[Logger, new Logger()]]) })
configure({ container: createContainer().factory('url', (container) => container.get(PORT).toFixed()) })
// @ts-expect-error a value must fit its token
createContainer().value(PORT, 'eighty')

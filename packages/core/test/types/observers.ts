import { token } from '@wrap/core'
import { type Call, loggerObserver, Observed, type Observer, observe, registerObserver } from '@wrap/core/observers'
import { pino } from 'pino'
import { expectTypeOf } from 'vitest'

class Audit implements Observer {
  notifyAfter(_call: Call) {}
}
const AUDIT = token<Observer>('audit')

@Observed(Audit)
class Api {
  @Observed bare() {}
  @Observed(new Audit(), AUDIT, 'named') generic<Item>(item: Item): Item[] {
    return [item]
  }
  @Observed({ alterRequest: (call) => expectTypeOf(call).toEqualTypeOf<Call>() }) static async fetch() {}

  // @ts-expect-error the token stands for no observer
  @Observed(token<number>('port')) wrongToken() {}
  // @ts-expect-error getters are not allowed
  @Observed() get size() {
    return 1
  }
}

const api = observe(new Api(), [
  loggerObserver({ logger: pino(), slow: '1s', args: (call) => call.request.args[0] }),
  loggerObserver({ logger: console }),
  {
    around: async (_call, proceed) => proceed(),
    alterResponse(call) {
      call.response.value = String(call.response.value).toUpperCase()
      // @ts-expect-error the method is fixed
      call.request.method = 'other'
    },
  },
])
expectTypeOf(api).toEqualTypeOf<Api>()
expectTypeOf(api.generic('a')).toEqualTypeOf<string[]>()
expectTypeOf(registerObserver(api, new Audit())).toEqualTypeOf<() => void>()
// @ts-expect-error no such hook
observe(api, [{ notifyafter() {} }])

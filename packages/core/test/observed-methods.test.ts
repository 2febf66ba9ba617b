import { configure, createContainer, runInScope, token } from '@wrap/core'
import { Observed, registerObserver } from '@wrap/core/observers'
import { withAccessors } from '@wrap/core/wrappers'
import { expect, test, vi } from 'vitest'
import { collectWarnings, wrapError } from './support/warnings.js'

collectWarnings()

class Suffix {
  constructor(suffix) {
    this.suffix = suffix
  }
  alterResponse({ response }) {
    response.value += this.suffix
  }
}

test('observes instance, static, private and async methods, and calls on this', async () => {
  const calls = []
  const observer = { notifyAfter: (call) => calls.push([call.request.method, call.parent?.request.method]) }
  class Api {
    @Observed(observer) static version() {
      return 1
    }
    @Observed(observer, new Suffix('!')) async fetch() {
      return this.#read(await Api.version())
    }
    @Observed(observer) #read(version) {
      return `v${version}`
    }
  }
  expect(await Object.freeze(new Api()).fetch()).toBe('v1!')
  expect(calls).toEqual([
    ['version', 'fetch'],
    ['#read', 'fetch'],
    ['fetch', undefined],
  ])
})

test('tokens of each kind are looked up at each call', () => {
  const AUDIT = token('audit')
  class Api {
    @Observed(AUDIT, 'named', Suffix) read() {
      return ''
    }
  }
  const container = createContainer()
    .value(AUDIT, new Suffix('a'))
    .value('named', new Suffix('b'))
    .value(Suffix, new Suffix('c'))
  configure({ container })
  const api = new Api()
  expect(api.read()).toBe('abc')
  expect(runInScope({ container: container.child().value(AUDIT, new Suffix('z')) }, () => api.read())).toBe('zbc')
})

test('a token that gives no observer fails the call, an async one by rejecting', async () => {
  class Api {
    @Observed('audit') async read() {}
  }
  await expect(new Api().read()).rejects.toEqual(wrapError('NO_CONTAINER', 'Api.read'))
  configure({ container: new Map([['audit', 7]]) })
  await expect(new Api().read()).rejects.toEqual(wrapError('INVALID_OBSERVER', "'audit'"))
})

test('on a class it goes around each method’s own, and leaves toJSON alone', () => {
  @Observed(new Suffix(' class'))
  class Api {
    plain() {
      return 'plain'
    }
    @Observed(new Suffix(' method')) own() {
      return 'own'
    }
    toJSON() {
      return 'json'
    }
  }
  const api = new Api()
  expect([api.plain(), api.own(), JSON.stringify(api)]).toEqual(['plain class', 'own method class', '"json"'])
})

test('registerObserver serves one object, and hears of each call once', () => {
  @Observed()
  class Api {
    @Observed read() {
      return 'read'
    }
  }
  const api = new Api()
  const notifyAfter = vi.fn()
  const remove = registerObserver(api, new Suffix('!'))
  registerObserver(withAccessors(api), { notifyAfter })
  expect([api.read(), new Api().read()]).toEqual(['read!', 'read'])
  expect(notifyAfter).toHaveBeenCalledOnce()
  expect(notifyAfter.mock.calls[0][0].target).toBe(api)
  remove()
  expect(api.read()).toBe('read')
})

test('a mistake throws when the class is defined', () => {
  expect(
    () =>
      class {
        @Observed(undefined) read() {}
      },
  ).toThrow(wrapError('INVALID_OBSERVER', /read: .*Received undefined/))
  expect(() => {
    @Observed(() => {})
    class Api {}
    return Api
  }).toThrow(wrapError('INVALID_OBSERVER', 'Api'))
  expect(
    () =>
      class {
        @Observed() get size() {
          return 1
        }
      },
  ).toThrow(wrapError('WRONG_MEMBER', 'size'))
})

// biome-ignore-all lint/suspicious/noThenProperty: thenables are the subject
import { observe, registerObserver } from '@wrap/core/observers'
import { wrap } from '@wrap/core/wrappers'
import { describe, expect, test, vi } from 'vitest'
import { gate } from './support/gate.js'
import { Product } from './support/product.js'
import { collectWarnings, wrapError } from './support/warnings.js'

const warnings = collectWarnings()
const exclaim = { alterResponse: ({ response }) => Object.assign(response, { value: `${response.value}!` }) }

test.each(['alterRequest', 'notifyBefore', 'alterResponse', 'notifyAfter'])(
  'an async method waits for %s',
  async (phase) => {
    const { promise, open } = gate()
    const next = vi.fn()
    const running = observe(new Product(), [{ [phase]: () => promise }, { [phase]: next }]).fetchStock()
    await new Promise(setImmediate)
    expect(next).not.toHaveBeenCalled()
    open()
    expect(await running).toBe(5)
    await expect(observe(new Product(), [{ [phase]: () => Promise.reject('no') }]).fetchStock()).rejects.toBe('no')
  },
)

test('a promise from around makes the call async', async () => {
  const product = observe(new Product(), [{ around: async (call, proceed) => proceed() }, exclaim])
  await expect(product.cost(1)).resolves.toBe('2!')
})

test('an observer that fails one caller leaves others that share its load unharmed', async () => {
  const { promise, open } = gate()
  let shared
  const service = observe({ load: () => promise }, [
    { around: (call, proceed) => (shared ??= proceed()) },
    { alterResponse: (call) => call.request.args[0] && Promise.reject('broken') },
  ])
  const calls = Promise.allSettled([service.load(true), service.load(false)])
  open('row')
  expect((await calls).map(({ value, reason }) => value ?? reason)).toEqual(['broken', 'row'])
})

describe('a synchronous method', () => {
  test.each(['notifyBefore', 'notifyAfter'])('does not wait for %s, whose rejection is a warning', async (phase) => {
    expect(observe({ run: () => 1 }, [{ [phase]: () => Promise.reject('late') }]).run()).toBe(1)
    await expect.poll(() => warnings).toEqual([wrapError('CALLBACK_FAILED', `did not wait for ${phase}`)])
  })

  test.each(['alterRequest', 'alterResponse'])('refuses an async %s', (phase) => {
    const product = observe(new Product(), [{ [phase]: () => Promise.reject('unheard') }])
    expect(() => product.cost(1)).toThrow(wrapError('ASYNC_HOOK', `Product.cost: ${phase}`))
  })
})

describe('a method that returns a promise without being declared async', () => {
  const client = () => ({
    get: (key) => Promise.resolve(key),
    connect() {
      return Promise.resolve(this)
    },
  })

  test('shows the settled value to hooks, which may be async, from the first call', async () => {
    const service = observe(client(), [{ alterResponse: async (call) => exclaim.alterResponse(await call) }])
    expect(await service.get('a')).toBe('a!')
  })

  test('stays observed when it resolves to its object', async () => {
    const service = observe(client(), [{}])
    expect(await service.connect()).toBe(service)
  })

  test('is async throughout once it has returned a promise', async () => {
    const service = observe(client())
    await service.get('a')
    const withHook = (alterRequest) => {
      const remove = registerObserver(service, { alterRequest })
      const result = service.get('a')
      remove()
      return result
    }
    await expect(withHook((call) => call.cancel())).resolves.toBeUndefined()
    await expect(withHook(() => JSON.parse(''))).rejects.toThrow(SyntaxError)
    await expect(withHook(async (call) => call.request.args.fill(await 'b'))).resolves.toBe('b')
  })

  test('is async from the start when wrap declares it so, or a canceller answers with a promise', async () => {
    const declared = wrap(client(), (inner) => ({ get: async (key) => inner.get(key) }))
    await expect(observe(declared, [{ alterRequest: async (call) => call.cancel() }]).get()).resolves.toBeUndefined()
    const alterRequest = (call) => {
      call.cancel()
      call.response.value = Promise.resolve('instead')
    }
    await expect(observe(client(), [{ alterRequest }, exclaim]).get()).resolves.toBe('instead!')
  })

  test('is synchronous whenever it answers at once', async () => {
    const map = observe(
      new Map([
        ['later', Promise.resolve(1)],
        ['now', 2],
      ]),
      [{}],
    )
    expect([await map.get('later'), map.get('now')]).toEqual([1, 2])
  })
})

describe('a thenable that is more than a promise', () => {
  class Query {
    filters = []
    sent = []
    where(filter) {
      this.filters.push(filter)
      return this
    }
    then(resolve) {
      this.sent.push(this.filters.join())
      resolve(this.filters.join())
    }
  }

  test('is not run before it is awaited, and then observed once', async () => {
    const query = new Query()
    const built = observe({ remove: () => query }, [exclaim])
      .remove()
      .where('a')
    await new Promise(setImmediate)
    expect([await built.where('b'), await built, query.sent]).toEqual(['a,b!', 'a,b!', ['a,b']])
  })

  test('can be observed itself', async () => {
    const query = new Query()
    expect([await observe(query, [{}]).where('a').where('b'), query.sent]).toEqual(['a,b', ['a,b']])
  })

  test('keeps its other members', async () => {
    const client = { get: () => Object.assign(Promise.reject('down'), { abort: () => 'aborted' }) }
    const request = observe(client, [{}]).get()
    expect([request.abort(), await request.catch((error) => error)]).toEqual(['aborted', 'down'])
  })
})

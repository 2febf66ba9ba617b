import { inspect } from 'node:util'
import {
  createContainer,
  Decorator,
  DecoratorManager,
  decoratorsOf,
  defineDecorator,
  findContainer,
  siteOf,
} from '@wrap/core'
import { observe } from '@wrap/core/observers'
import { combine, ghost, lazy, withAccessors, wrap } from '@wrap/core/wrappers'
import { describe, expect, test, vi } from 'vitest'
import { wrapError } from './support/warnings.js'

const SECRET = Symbol('secret')

class Account {
  #balance = 10
  owner = 'Ann'
  double = () => this.#balance * 2

  get balance() {
    return this.#balance
  }
  set balance(amount) {
    this.#balance = amount
  }
  deposit(amount) {
    this.#balance += amount
    return this
  }
  async open() {
    return this
  }
  [SECRET]() {
    return this.#balance
  }
}

const singles = {
  observe: (target) => observe(target, [{ notifyAfter() {} }]),
  wrap: (target) => wrap(target, () => ({})),
  withAccessors,
  ghost: (target) => ghost(target, [{ members: ['toString'], load() {} }]),
  lazy: (target) => lazy(target.constructor, () => target),
}
singles['all of them, stacked'] = Object.values(singles).reduce((inner, outer) => (target) => outer(inner(target)))

describe.each(Object.entries({ ...singles, combine: (target) => combine([target, {}]) }))('%s', (_, wrapperOf) => {
  test('reaches #private fields through methods, accessors, symbols and arrow functions', () => {
    const account = new Account()
    const wrapper = wrapperOf(account)
    wrapper.balance = 21
    expect([account.balance, wrapper.balance, wrapper[SECRET](), wrapper.double()]).toEqual([21, 21, 21, 42])
  })

  test('a chain of calls stays in the wrapper, also through an async method', async () => {
    const wrapper = wrapperOf(new Account())
    expect(wrapper.deposit(1).deposit(2)).toBe(wrapper)
    expect(await wrapper.open()).toBe(wrapper)
    expect(wrapper.balance).toBe(13)
  })

  test('a method is the same each time, works detached, and keeps its name, length and parameters', () => {
    const wrapper = wrapperOf(new Account())
    const { deposit, open } = wrapper
    expect(deposit).toBe(wrapper.deposit)
    expect(deposit(5).balance).toBe(15)
    expect([deposit.name, deposit.length, siteOf(deposit).parameters]).toEqual(['deposit', 1, ['amount']])
    expect(siteOf(open).async).toBe(true)
  })

  test('keeps instanceof and constructor, and is no promise', async () => {
    const wrapper = wrapperOf(new Account())
    expect(wrapper).toBeInstanceOf(Account)
    expect(await wrapper).toBe(wrapper)
    expect(wrapper.constructor).toBe(Account)
  })

  test('serializes, spreads, prints and answers `in` as the object does', () => {
    const account = new Account()
    const wrapper = wrapperOf(account)
    expect(JSON.stringify(wrapper)).toBe('{"owner":"Ann"}')
    expect({ ...wrapper }).toEqual({ owner: 'Ann', double: wrapper.double })
    expect(inspect(wrapper, { breakLength: 200 })).toContain(inspect(account))
    expect(['owner', 'deposit', SECRET, 'then', 'nope'].map((key) => key in wrapper)).toEqual([
      true,
      true,
      true,
      false,
      false,
    ])
    expect(`${wrapper}`).toBe('[object Object]')
  })

  test('uses the object’s own toJSON and inspection', () => {
    class Token {
      #id = 7
      toJSON() {
        return this.#id
      }
      [inspect.custom]() {
        return `Token ${this.#id}`
      }
    }
    const wrapper = wrapperOf(new Token())
    expect(JSON.stringify([wrapper])).toBe('[7]')
    expect(inspect(wrapper)).toContain('Token 7')
  })

  test('writes, defines and deletes on the object', () => {
    const account = new Account()
    const wrapper = wrapperOf(account)
    wrapper.note = 'hi'
    Object.defineProperty(wrapper, 'hidden', { value: 1 })
    delete wrapper.owner
    expect([account.note, account.hidden, wrapper.hidden, 'owner' in account]).toEqual(['hi', 1, 1, false])
  })

  test('works on a frozen object, which stays frozen', () => {
    const wrapper = wrapperOf(
      Object.freeze({
        size: 2,
        twice() {
          return this.size * 2
        },
      }),
    )
    const { twice } = wrapper
    expect([twice(), { ...wrapper }.size, Object.keys(wrapper)]).toEqual([4, 2, ['size', 'twice']])
    expect(() => {
      wrapper.size = 3
    }).toThrow(TypeError)
  })

  test('works on a Map, a Date and a frozen array', () => {
    const map = wrapperOf(new Map([['a', 1]]))
    expect(map.set('b', 2)).toBe(map)
    expect([map.size, map.get('a'), [...map].length, map instanceof Map]).toEqual([2, 1, 2, true])
    expect(inspect(map)).toContain("'b' => 2")
    expect(JSON.stringify(wrapperOf(new Date(0)))).toBe('"1970-01-01T00:00:00.000Z"')
    const list = wrapperOf(Object.freeze([1, 2]))
    expect([Array.isArray(list), JSON.stringify(list), Object.keys(list)]).toEqual([true, '[1,2]', ['0', '1']])
  })

  test('hands out classes as they are, and functions with their properties', () => {
    const wrapper = wrapperOf({ Account, send: Object.assign(() => 1, { retries: 3 }) })
    expect(wrapper.Account).toBe(Account)
    expect(wrapper.send.retries).toBe(3)
  })

  test('sees a spy put on the object later', () => {
    const account = new Account()
    const wrapper = wrapperOf(account)
    wrapper.deposit(1)
    vi.spyOn(account, 'deposit').mockReturnValue('spied')
    expect(wrapper.deposit(1)).toBe('spied')
  })

  test('can be spied on, and leaves the object as it was', () => {
    const read = () => 'real'
    const object = { read }
    const wrapper = wrapperOf(object)
    const spy = vi.spyOn(wrapper, 'read').mockReturnValueOnce('spied')
    expect([wrapper.read(), wrapper.read()]).toEqual(['spied', 'real'])
    expect(wrapper.read).toHaveBeenCalledTimes(2)
    spy.mockRestore()
    expect(object.read).toBe(read)
  })

  test('refuses to be frozen, and goes on working', () => {
    const wrapper = wrapperOf(new Account())
    expect(() => Object.freeze(wrapper)).toThrow(wrapError('CANNOT_FREEZE', 'the object it wraps'))
    expect(Object.keys(wrapper)).toEqual(['owner', 'double'])
  })
})

describe.each(Object.entries(singles))('behind %s', (_, wrapperOf) => {
  class Marker extends Decorator {
    wrap(method) {
      return () => method(this)
    }
  }
  const Marked = defineDecorator(Marker)
  class Job {
    @Marked run(decorator) {
      return decorator
    }
  }

  test('decoratorsOf finds the decorators that serve the calls', () => {
    const wrapper = wrapperOf(new Job())
    const [found] = decoratorsOf(wrapper, Marker, 'run')
    expect(found).toBe(wrapper.run())
  })

  test('the wrapper and the object have one container', () => {
    const container = createContainer()
    const wrapper = wrapperOf(new Job())
    expect(new DecoratorManager({ container }).decorate(wrapper)).toBe(wrapper)
    expect(wrapper.run().getContainer()).toBe(container)
    expect(findContainer(wrapper)).toBe(container)
  })
})

test('a wrapped function can be called, and a wrapped class constructed', () => {
  const client = wrap(
    Object.assign((url) => `got ${url}`, { post: () => 'posted' }),
    () => ({ post: () => 'faked' }),
  )
  expect([client('/a'), client.post()]).toEqual(['got /a', 'faked'])
  expect(new (observe(Account))().balance).toBe(10)
})

test('works on a proxy that makes up its methods', () => {
  const remote = new Proxy({}, { get: (_, key) => (key === 'ping' ? () => 'pong' : undefined) })
  const notifyAfter = vi.fn()
  expect(wrap(observe(remote, [{ notifyAfter }]), () => ({})).ping()).toBe('pong')
  expect(notifyAfter).toHaveBeenCalledOnce()
})

test('a promise that an object merely stores is passed on as it is', () => {
  const promise = Promise.resolve()
  expect(wrap(new Map([['a', promise]]), () => ({})).get('a')).toBe(promise)
})

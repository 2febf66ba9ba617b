import {
  configure,
  createContainer,
  currentScope,
  Decorator,
  DecoratorManager,
  defineDecorator,
  runInScope,
  token,
} from '@wrap/core'
import { describe, expect, test, vi } from 'vitest'
import { gate } from './support/gate.js'
import { collectWarnings, wrapError } from './support/warnings.js'

collectWarnings()

const NAME = token('name')
const named = (name) => createContainer().value(NAME, name)
const Inject = defineDecorator(
  class extends Decorator {
    wrap() {
      return () => this.getContainer().get(NAME)
    }
  },
)
class Greeter {
  @Inject who() {}
}

describe('createContainer', () => {
  class Logger {}
  class Db {}

  test('serves classes, strings and symbols, and keeps undefined', () => {
    const logger = new Logger()
    const container = named('a').value(Logger, logger).value('nothing', undefined)
    expect([container.get(Logger), container.get(NAME), container.get('nothing')]).toEqual([logger, 'a', undefined])
    expect([container.has('nothing'), container.has(token('name'))]).toEqual([true, false])
  })

  test('runs a factory once, at first use, and again after a throw', () => {
    const create = vi.fn(() => new Db()).mockImplementationOnce(() => JSON.parse('!'))
    const container = createContainer().factory(Db, create)
    expect(create).not.toHaveBeenCalled()
    expect(() => container.get(Db)).toThrow(SyntaxError)
    expect(container.get(Db)).toBe(container.get(Db))
    expect(create).toHaveBeenCalledTimes(2)
  })

  test('lets a child override its parent, but not leak into the parent’s factories', () => {
    const parent = named('parent').factory('greeting', (container) => `hi ${container.get(NAME)}`)
    const child = parent.child().value(NAME, 'child')
    expect([child.get(NAME), child.get('greeting'), parent.get(NAME)]).toEqual(['child', 'hi parent', 'parent'])
    expect(child.has('greeting')).toBe(true)
  })

  test('names an unknown token, a cycle and a bad registration', () => {
    const container = createContainer()
      .factory(Db, (c) => c.get(Logger))
      .factory(Logger, (c) => c.get(Db))
    expect(() => container.child().get('url')).toThrow(wrapError('UNKNOWN_TOKEN', "nothing for 'url'. Register it"))
    expect(() => container.get(Db)).toThrow(wrapError('FACTORY_CYCLE', 'Db → Logger → Db'))
    expect(() => container.value(undefined, 1)).toThrow(
      wrapError('INVALID_ARGUMENT', /A token must be.*Received undefined/),
    )
    expect(() => container.factory(Db, 1)).toThrow(
      wrapError('INVALID_ARGUMENT', 'The factory of Db must be a function'),
    )
  })
})

describe('the container of a call', () => {
  test('is the object’s, else the scope’s, else the process’s, looked up each time', () => {
    const greeter = new Greeter()
    expect(() => greeter.who()).toThrow(
      wrapError('NO_CONTAINER', 'Greeter.who needs a container. Give one with configure'),
    )
    configure({ container: named('process') })
    expect(greeter.who()).toBe('process')
    runInScope({ container: named('scope') }, () => {
      expect(greeter.who()).toBe('scope')
      expect(new DecoratorManager({ container: named('own') }).decorate(greeter)).toBe(greeter)
      expect([greeter.who(), new Greeter().who()]).toEqual(['own', 'scope'])
    })
  })

  test('may be a Map, whose unknown tokens are errors too', () => {
    const map = new Map()
    configure({ container: map })
    expect(() => new Greeter().who()).toThrow(wrapError('UNKNOWN_TOKEN', 'Symbol(name)'))
    map.set(NAME, 'map')
    expect(new Greeter().who()).toBe('map')
  })

  test('is in place while instantiate runs the constructor, and no longer', () => {
    class Eager extends Greeter {
      constructor(fail) {
        super()
        this.seen = this.who()
        if (fail) throw new Error('failed')
        Object.freeze(this)
      }
    }
    configure({ container: named('process') })
    const manager = new DecoratorManager({ container: named('own') })
    const eager = manager.instantiate(Eager, false)
    expect([eager.seen, eager.who()]).toEqual(['own', 'own'])
    expect(() => manager.instantiate(Eager, true)).toThrow('failed')
    expect(new Greeter().who()).toBe('process')
  })

  test('is the manager’s only for the object that it constructs', () => {
    const existing = new Greeter()
    class Caller {
      seen = runInScope({ container: named('scope') }, () => existing.who())
    }
    expect(new DecoratorManager({ container: named('own') }).instantiate(Caller).seen).toBe('scope')
  })

  test('is checked where it is given', () => {
    const error = wrapError('INVALID_OPTION', 'container must have get(token) and has(token)')
    expect(() => configure({ container: {} })).toThrow(error)
    expect(() => new DecoratorManager({ container: null })).toThrow(error)
    expect(() => runInScope({ container: 'x' }, () => {})).toThrow(error)
    expect(() => configure({ contaner: new Map() })).toThrow(wrapError('UNKNOWN_OPTION', "'contaner' is no option"))
    expect(() => runInScope({})).toThrow(wrapError('INVALID_ARGUMENT', 'pass the function to run last'))
    expect(() => new DecoratorManager().instantiate(new Greeter())).toThrow(
      wrapError('INVALID_ARGUMENT', 'use decorate'),
    )
  })
})

describe('runInScope', () => {
  test('follows await, and keeps concurrent requests apart', async () => {
    const greeter = new Greeter()
    const gates = [gate(), gate()]
    const requests = gates.map(({ promise }, index) =>
      runInScope({ container: named(index) }, async () => {
        await promise
        return greeter.who()
      }),
    )
    gates[1].open()
    expect(await requests[1]).toBe(1)
    gates[0].open()
    expect(await requests[0]).toBe(0)
    expect(currentScope()).toBeUndefined()
  })

  test('without a container is a new scope that uses the one around it', () => {
    runInScope({ container: named('outer') }, () => {
      const outer = currentScope()
      expect(runInScope(() => [new Greeter().who(), currentScope() === outer])).toEqual(['outer', false])
    })
  })
})

import { Decorator, decoratorsOf, defineDecorator } from '@wrap/core'
import fc from 'fast-check'
import { describe, expect, test, vi } from 'vitest'
import { runScript } from './support/run-script.js'
import { wrapError } from './support/warnings.js'

class Tagging extends Decorator {
  calls = 0
  constructor(private readonly tag = 'tag') {
    super()
  }
  wrap(method) {
    return (...args) => `${this.tag}${++this.calls}(${method(...args)})`
  }
}
const Tagged = defineDecorator(Tagging, { name: 'Tagged' })
const Anywhere = defineDecorator(Tagging, { getters: true, classes: true })
const Untagged = defineDecorator(Tagging, { prepare: () => undefined })
const Foreign = (method) =>
  function (...args) {
    return method.apply(this, args)
  }

describe('a decorated method', () => {
  test('keeps its name, length and this, and stays an ordinary synchronous method', () => {
    class Orders {
      rate = 2
      @Tagged('t') total(a, b) {
        return (a + b) * this.rate
      }
    }
    const orders = new Orders()
    expect(orders.total(1, 2)).toBe('t1(6)')
    expect([orders.total.name, orders.total.length]).toEqual(['total', 2])
    expect(Reflect.ownKeys(orders)).toEqual(['rate'])
    expect(() => new orders.total()).toThrow(TypeError)

    const spy = vi.spyOn(orders, 'total')
    expect(orders.total(0, 1)).toBe('t2(2)')
    expect(spy).toHaveBeenCalledWith(0, 1)
  })

  test('has one decorator for each object and method, made at the first call', () => {
    const made = []
    const Spy = defineDecorator(
      class extends Tagging {
        early = [this.target, this.site.name]
        wrap(method) {
          made.push(this.early)
          return super.wrap(method)
        }
      },
    )
    class Pair {
      @Spy a() {}
      @Spy() b() {}
    }
    const [first, second] = [new Pair(), new Pair()]
    expect(made).toEqual([])
    expect([first.a(), first.a(), first.b(), second.a()].map((text) => text[3])).toEqual(['1', '2', '1', '1'])
    expect(made.map(([target, name]) => [target === first, name])).toEqual([
      [true, 'a'],
      [true, 'b'],
      [false, 'a'],
    ])
  })

  test('hands each call to its own object’s decorator, in long runs of calls too', () => {
    class Counter {
      @Tagged('') next() {}
    }
    const runs = fc.array(fc.tuple(fc.nat(2), fc.nat(250)), { minLength: 5 })
    fc.assert(
      fc.property(runs, (plan) => {
        const counters = [new Counter(), new Counter(), new Counter()]
        const counts = [0, 0, 0]
        const calls = plan.flatMap(([index, length]) => Array(length).fill(index))
        expect(calls.map((index) => Number.parseInt(counters[index].next(), 10))).toEqual(
          calls.map((index) => ++counts[index]),
        )
      }),
      { seed: 1, numRuns: 50 },
    )
  })

  test('may be static, private or symbol-named, on a frozen object or class', () => {
    const name = Symbol('name')
    class Vault {
      @Tagged static kind() {
        // biome-ignore lint/complexity/noThisInStatic: the subclass is the point
        return this.name
      }
      @Tagged #secret() {
        return 's'
      }
      @Tagged [name]() {
        return this.#secret()
      }
    }
    class Safe extends Vault {}
    Object.freeze(Vault)
    expect([Vault.kind(), Safe.kind()]).toEqual(['tag1(Vault)', 'tag1(Safe)'])
    expect(Object.freeze(new Vault())[name]()).toBe('tag1(tag1(s))')
  })

  test('works detached, and on a primitive this', () => {
    class Echo {
      @Tagged self() {
        return this
      }
    }
    const { self } = new Echo()
    expect([self(), self(), self.call(1), self.call(2)]).toEqual([
      'tag1(undefined)',
      'tag2(undefined)',
      'tag1(1)',
      'tag1(2)',
    ])
  })

  test('has the top decorator outermost, and each sees the original parameters', () => {
    class Stack {
      @Tagged('outer') @Tagged('inner') async run(id, { page }, ...rest) {}
    }
    const stack = new Stack()
    expect(stack.run(1, {})).toBe('outer1(inner1([object Promise]))')
    for (const { site } of decoratorsOf(stack, Tagging)) {
      expect(site).toMatchObject({ name: 'run', kind: 'method', static: false, private: false, async: true })
      expect([site.label, site.parameters]).toEqual(['Stack.run', ['id', undefined, 'rest']])
    }
    expect.assertions(5)
  })

  test('is labelled with the class that declares it', () => {
    class Base {
      @Tagged run() {}
    }
    class Derived extends Base {}
    expect(decoratorsOf(new Derived(), Tagging)[0].site.label).toBe('Base.run')
  })

  test('keeps properties that another decorator put on it', () => {
    const Route = (method) => void Object.assign(method, { route: '/x' })
    class Api {
      @Tagged @Route get() {}
    }
    expect(new Api().get.route).toBe('/x')
  })

  test('does not keep a dropped object or subclass alive', async () => {
    expect(await runScript(new URL('scripts/dropped-objects.ts', import.meta.url))).toEqual([true, true])
  })
})

describe('defineDecorator', () => {
  test('runs prepare once, when the class is defined', () => {
    const prepare = vi.fn((site, suffix) => [`${site.name}${suffix}`])
    const Named = defineDecorator(Tagging, { prepare })
    class Job {
      @Named('!') run() {}
    }
    expect(prepare).toHaveBeenCalledOnce()
    expect([new Job().run(), new Job().run()]).toEqual(['run!1(undefined)', 'run!1(undefined)'])
    expect(prepare).toHaveBeenCalledOnce()
  })

  test('passes on arguments that resemble a compiler’s', () => {
    const prepare = vi.fn(() => [])
    const Takes = defineDecorator(Tagging, { prepare, classes: true })
    class Token {}
    class Job {
      @Takes(Token) a() {}
      @Takes(Token, 'name', 'text') b() {}
      @Takes(Token, 'name', { level: 1 }) c() {}
      @Takes(Token, 'name', 3) d() {}
    }
    expect(new Job().a()).toBe('tag1(undefined)')
    expect(prepare.mock.calls.map((args) => args.length)).toEqual([2, 4, 4, 4])
  })

  test('allows getters when asked', () => {
    class Shape {
      @Anywhere get area() {
        return 4
      }
    }
    expect(new Shape().area).toBe('tag1(4)')
  })

  test.each([
    [
      'getter',
      () =>
        class {
          @Tagged get x() {
            return 1
          }
        },
    ],
    [
      'setter',
      () =>
        class {
          @Tagged set x(value) {}
        },
    ],
    [
      'field',
      () =>
        class {
          @Tagged() x = () => 1
        },
    ],
    [
      'accessor',
      () =>
        class {
          @Tagged accessor x = 1
        },
    ],
  ])('refuses a %s', (kind, define) => {
    expect(define).toThrow(wrapError('WRONG_MEMBER', `x: @Tagged cannot go on this ${kind}. Put it on a method.`))
  })

  test('refuses a class unless asked', () => {
    expect(() => {
      @Tagged
      class Job {}
      return Job
    }).toThrow(wrapError('WRONG_MEMBER', 'Job: @Tagged cannot go on this class'))
  })

  test('reports a wrap that returns no function', () => {
    class Forgetful extends Decorator {
      wrap() {}
    }
    class Job {
      @defineDecorator(Forgetful) run() {}
    }
    expect(() => new Job().run()).toThrow(
      wrapError('INVALID_DECORATOR', 'Job.run: Forgetful.wrap must return a function'),
    )
  })
})

describe('on a class', () => {
  class Base {
    inherited() {
      return 'i'
    }
    @Untagged overridden() {}
  }

  @Anywhere('class')
  class Service extends Base {
    static helper = () => 'h'
    static make() {
      return 'm'
    }
    get size() {
      return 1
    }
    plain() {
      return 'p'
    }
    overridden() {
      return 'o'
    }
    @Tagged('own') own() {
      return 'o'
    }
    @Untagged skipped() {
      return 's'
    }
    @Foreign @Untagged hidden() {
      return 'h'
    }
  }

  test('covers the methods that the class declares, and nothing else', () => {
    const service = new Service()
    expect([service.plain(), service.overridden(), Service.make()]).toEqual(['class1(p)', 'class1(o)', 'class1(m)'])
    expect([service.inherited(), service.size, Service.helper(), service.constructor]).toEqual(['i', 1, 'h', Service])
  })

  test('gives way to a method’s own decorator, even beneath another library’s', () => {
    const service = new Service()
    expect([service.own(), service.skipped(), service.hidden()]).toEqual(['own1(o)', 's', 'h'])
  })

  test('can stack, choose its methods and check its options', () => {
    const check = vi.fn()
    const Picky = defineDecorator(Tagging, { classes: { stacks: true, check, covers: ({ name }) => name !== 'b' } })
    @Picky('class')
    class Job {
      @Picky('own') a() {}
      b() {}
    }
    expect([new Job().a(), new Job().b()]).toEqual(['class1(own1(undefined))', undefined])
    expect(check.mock.calls).toEqual([['Job', 'class']])
  })
})

describe('decoratorsOf', () => {
  class Base {
    @Tagged('base') run() {}
    @Foreign @Tagged('hidden') hidden() {}
    @Tagged('private') #own() {}
    own() {
      return this.#own()
    }
  }
  class Derived extends Base {
    @Tagged('derived') run() {}
  }
  const tagsOf = (object, name) => decoratorsOf(object, Tagging, name).map(({ tag }) => tag)

  test('finds overridden, hidden and private members, most derived first', () => {
    expect(tagsOf(new Derived(), 'run')).toEqual(['derived', 'base'])
    expect(tagsOf(new Derived()).sort()).toEqual(['base', 'derived', 'hidden', 'private'])
    expect(tagsOf(new Base(), '#own')).toEqual(['private'])
  })

  test('finds the members of a class that was never constructed', () => {
    class Row {
      @Tagged('row') run() {}
    }
    expect(tagsOf(Object.create(Row.prototype))).toEqual(['row'])
  })
})

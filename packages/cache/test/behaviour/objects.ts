import { Cache, CacheEach, CachePut, cacheOf, configureCache } from '@wrap/cache'
import { describe, expect, test } from 'vitest'
import { gate } from '../../../core/test/support/gate.js'
import { inTurn } from '../support/subject.js'

class Pool {
  constructor(readonly name) {}
}

/** Each makes a class whose objects differ in one way, and whose `list` gives what they were made with. */
const KINDS = {
  'a string': (decorator) =>
    class Orders {
      constructor(readonly tenant) {}
      @decorator async list() {
        return this.tenant
      }
    },
  'nested settings': (decorator) =>
    class Orders {
      constructor(tenant) {
        this.settings = { tenants: [tenant], retries: 3 }
      }
      @decorator async list() {
        return this.settings.tenants[0]
      }
    },
  'a pool': (decorator) =>
    class Orders {
      constructor(tenant) {
        this.pool = new Pool(tenant)
      }
      @decorator async list() {
        return this.pool.name
      }
    },
  'a pool in its settings': (decorator) =>
    class Orders {
      constructor(tenant) {
        this.settings = { pool: new Pool(tenant) }
      }
      @decorator async list() {
        return this.settings.pool.name
      }
    },
  'a function': (decorator) =>
    class Orders {
      constructor(tenant) {
        this.query = () => tenant
      }
      @decorator async list() {
        return this.query()
      }
    },
  'a #private field': (decorator) =>
    class Orders {
      #tenant
      constructor(tenant) {
        this.#tenant = tenant
      }
      @decorator async list() {
        return this.#tenant
      }
    },
  'a field under a symbol': (decorator, symbol = Symbol()) =>
    class Orders {
      constructor(tenant) {
        this[symbol] = tenant
      }
      @decorator async list() {
        return this[symbol]
      }
    },
}
const KEYS = { 'an automatic key': undefined, 'a template': 'orders', 'a key function': () => 'orders' }

export function describeObjects(context) {
  const listAll = (...objects) =>
    inTurn(
      (object) => object.list(),
      objects.map((object) => [object]),
    )
  /** Each object has its own results, and from some call on they are hits. */
  async function expectApart(objects, results) {
    for (let round = 0; round < 2; round++) expect(await listAll(...objects)).toEqual(results)
    const { hits } = context.cache.stats()
    expect([await listAll(...objects), context.cache.stats().hits - hits]).toEqual([results, objects.length])
  }

  describe.each(Object.entries(KEYS))('with %s,', (_, key) => {
    test.each(Object.keys(KINDS))('objects that differ in %s each have their own entry', async (kind) => {
      const Orders = KINDS[kind](Cache({ key }))
      const objects = [new Orders('north'), new Orders('south')]
      await expectApart(objects, ['north', 'south'])
      const { loads } = context.cache.stats()
      await cacheOf(objects[0], 'list').invalidate()
      await listAll(...objects)
      expect(context.cache.stats().loads - loads, 'an invalidation reaches both').toBe(2)
    })

    test('two that differ in a pool share no load either', async () => {
      const Orders = KINDS['a pool'](Cache({ key }))
      expect(await Promise.all([new Orders('north').list(), new Orders('south').list()])).toEqual(['north', 'south'])
    })

    test('subclasses, and classes from one factory, each have their own', async () => {
      const define = (table) =>
        class Repository {
          @Cache({ key }) async list() {
            return this.table?.() ?? table
          }
        }
      const Base = define('base')
      class Users extends Base {
        table() {
          return 'users'
        }
      }
      class Orders extends Base {
        table() {
          return 'orders'
        }
      }
      const mixIn = (table) =>
        class extends Base {
          table() {
            return table
          }
        }
      const types = [Users, Orders, Base, define('other'), mixIn('a'), mixIn('b')]
      await expectApart(
        types.map((Type) => new Type()),
        ['users', 'orders', 'base', 'other', 'a', 'b'],
      )
    })
  })

  describe('objects', () => {
    test('of two classes with the same key function each have their own entry', async () => {
      class Users {
        @Cache({ key: (id = 1) => id }) async list() {
          return 'user'
        }
      }
      class Orders {
        @Cache({ key: (id = 1) => id }) async list() {
          return 'order'
        }
      }
      await expectApart([new Users(), new Orders()], ['user', 'order'])
    })

    test('that look alike share, whatever they count, and so do two classes that write one key', async () => {
      const pool = new Pool('shared')
      class Reader {
        pool = pool
        calls = 0
        tenant = 'north'
        @Cache({ key: 'row' }) async list() {
          return `read ${++this.calls}`
        }
      }
      class Writer {
        pool = pool
        calls = 0
        tenant = 'north'
        @CachePut({ key: 'row' }) async save() {
          return 'saved'
        }
      }
      const reader = new Reader()
      expect(await listAll(reader, reader, new Reader())).toEqual(['read 1', 'read 1', 'read 1'])
      await new Writer().save()
      expect(await reader.list()).toBe('saved')
    })

    test.each([
      ['scope: class', { scope: 'class' }, undefined],
      ['scope: class on the cache', {}, { scope: 'class' }],
      ['a template that names this', { key: 'orders:{this.constructor.name}' }, undefined],
    ])('share by %s', async (_, options, ofCache) => {
      if (ofCache) context.open(ofCache)
      for (const kind of ['a string', 'a pool']) {
        const Orders = KINDS[kind](Cache({ version: kind, ...options }))
        expect(await listAll(new Orders('north'), new Orders('south'))).toEqual(['north', 'north'])
      }
    })

    test('are judged again when a string is set anew, also during a load', async () => {
      const [reached, go] = [gate(), gate()]
      class Pages {
        lang = 'en'
        @Cache({ key: 'page:{id}' }) async get(id) {
          if (id === 2) await (reached.open() ?? go.promise)
          return this.lang
        }
      }
      const pages = new Pages()
      expect([await pages.get(1), await pages.get(1)]).toEqual(['en', 'en'])
      const loading = pages.get(2)
      await reached.promise
      pages.lang = 'fr'
      go.open()
      expect([await loading, await pages.get(1), await new Pages().get(2)]).toEqual(['fr', 'fr', 'en'])
    })

    test.each([{}, { lang: undefined }, { lang: null }])('are judged again when %o gets a string', async (fields) => {
      class Pages {
        @Cache({ key: 'page:{id}' }) async get(id) {
          return this.lang ?? 'none'
        }
      }
      const pages = Object.assign(new Pages(), fields)
      expect([await pages.get(1), await Object.assign(pages, { lang: 'fr' }).get(1)]).toEqual(['none', 'fr'])
    })

    test.each([Cache, CachePut])('start each method with the strings that they had at its call', async (decorator) => {
      class Orders {
        tenant = ''
        @decorator({ key: 'orders' }) async list() {
          return this.tenant
        }
      }
      const orders = new Orders()
      const calls = ['north', 'south'].map((tenant) => Object.assign(orders, { tenant }).list())
      expect([await Promise.all(calls), orders.tenant]).toEqual([['north', 'south'], 'south'])
    })

    test('with only a #private method share', async () => {
      class Orders {
        runs = 0
        #count() {
          return ++this.runs
        }
        @Cache({ key: 'orders' }) async list() {
          return this.#count()
        }
      }
      await listAll(new Orders(), new Orders())
      expect(context.cache.stats().hits).toBe(1)
    })

    test('keep the items of a list apart too', async () => {
      class Rows {
        constructor(readonly pool) {}
        @CacheEach({ key: 'row:{ids[*]}', by: 'id' }) async find(ids) {
          return ids.map((id) => ({ id, from: this.pool.name }))
        }
      }
      const [north, south] = ['north', 'south'].map((name) => new Rows(new Pool(name)))
      await north.find([1])
      expect(await south.find([1, 2])).toEqual([1, 2].map((id) => ({ id, from: 'south' })))
    })

    test('are told by explain what keeps their entries apart, and no key shows a value', async () => {
      class Orders {
        password = 'hunter2'
        pool = new Pool()
        @Cache({ key: 'orders' }) async list() {}
      }
      const orders = new Orders()
      await listAll(new Orders(), orders)
      const explanation = await cacheOf(orders, 'list').explain()
      expect(explanation).toMatchObject({
        state: 'fresh',
        dependsOn: { tags: [] },
        notes: [expect.stringMatching(/equal values in password, and the very same pool.*scope: 'class'/)],
      })
      expect(JSON.stringify(explanation)).not.toContain('hunter2')
    })
  })

  describe.skipIf(context.isInProcess)('caches on one store', () => {
    /** As another process would have it. */
    function another() {
      const cache = context.open({ namespace: context.namespace })
      return (tenant) => {
        const orders = new Orders(tenant)
        return () => configureCache(cache) && orders.list()
      }
    }
    class Orders {
      calls = 0
      constructor(tenant) {
        this.pool = new Pool(tenant)
      }
      @Cache({ key: 'orders' }) async list() {
        return `${this.pool.name} ${++this.calls}`
      }
    }

    test('share the entries of singletons with a pool and a counter', async () => {
      const [first, second] = [another()('one'), another()('two')]
      expect([await first(), await second(), await first()]).toEqual(['one 1', 'one 1', 'one 1'])
    })

    test('all keep objects apart once any has met two', async () => {
      const [here, there, later] = [another(), another(), another()]
      const [north, south, southThere] = [here('north'), here('south'), there('south')]
      expect([await north(), await south(), await southThere()]).toEqual(['north 1', 'south 1', 'south 1'])
      expect([await later('east')(), await there('north')(), await north()]).toEqual(['east 1', 'north 1', 'north 2'])
    })
  })
}

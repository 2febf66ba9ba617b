import { Cache, cacheOf } from '@wrap/cache'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { wrapError } from '../../../core/test/support/warnings.js'
import { cachedMethod, inTurn, putMethod } from '../support/subject.js'

export function describeKeys(context) {
  describe('keys', () => {
    test('a template keys on its paths, and all objects of a class share entries', async () => {
      let runs = 0
      class Users {
        constructor(readonly tenant) {}
        @Cache({ key: '{{{this.tenant}}}:user:{user.id}:{page}' }) async get(user, page = 1, trace) {
          return ++runs
        }
      }
      const call = (tenant, ...args) => new Users(tenant).get(...args)
      const calls = [
        ['a', { id: 7 }],
        ['a', { id: '7', name: 'x' }, 1, 'trace'],
        ['a', { id: 7 }, 2],
        ['b', { id: 7 }],
      ]
      expect(await inTurn(call, calls)).toEqual([1, 1, 2, 3])
      await context.cache.invalidate('{a}:user:7:1')
      expect(await inTurn(call, calls)).toEqual([4, 4, 2, 3])
    })

    test('an argument never forges another entry, though invalidation goes by text', async () => {
      const user = cachedMethod({ key: 'user:{0}' }, () => 'user')
      const profile = cachedMethod({ key: 'user:profile:{0}' }, () => 'profile')
      const computed = cachedMethod({ key: (id) => `user:${id}` }, () => 'computed')
      const all = () =>
        Promise.all([
          user('profile:7'),
          profile(7),
          computed('profile:7'),
          context.cache.remember('user:profile:7', () => 'kept'),
        ])
      await all()
      expect(await all()).toEqual(['user', 'profile', 'computed', 'kept'])
      await context.cache.invalidate('user:profile:7')
      await all()
      expect([user.runs, profile.runs, computed.runs]).toEqual([2, 2, 2])
    })

    test('values that read alike stay apart', async () => {
      const pair = cachedMethod({ key: '{0}:{1}' })
      const date = new Date(0)
      const calls = [
        ['a:b', 'c'],
        ['a', 'b:c'],
        [null, 1],
        ['null', 1],
        [1, null],
        [date, 1],
        [date.toJSON(), 1],
        [[1], 1],
        ['[1]', 1],
        ['', ':'],
        [':', ''],
      ]
      const expected = calls.map((_, index) => index + 1)
      expect(await inTurn(pair, calls)).toEqual(expected)
      expect(await inTurn(pair, calls)).toEqual(expected)
    })

    test('any text is a key of its own, and invalidates only itself', async () => {
      const unit = fc.constantFrom(
        ...'aA:|%;-*/.$\\{} \n\0é😀',
        '\ud800',
        '\udc00',
        '\ufffd',
        '%002d',
        'keyv:',
        'x'.repeat(150),
      )
      const texts = [...new Set(fc.sample(fc.string({ unit, minLength: 1, maxLength: 3 }), { seed: 1, numRuns: 150 }))]
      const echo = cachedMethod({ key: '{0}', tags: ['{0}'] }, (text) => text)
      const round = async () => expect(await Promise.all(texts.map((text) => echo(text)))).toEqual(texts)
      await round()
      await round()
      expect(echo.runs).toBe(texts.length)
      await context.cache.invalidate(texts.slice(0, 30))
      await context.cache.invalidateTag(...texts.slice(30, 60))
      await round()
      expect(echo.runs).toBe(texts.length + 60)
    })

    test('an automatic key takes all arguments by content', async () => {
      class Id {
        constructor(readonly hex) {}
        toJSON() {
          return this.hex
        }
      }
      const search = cachedMethod()
      const shared = { a: 1 }
      const same = [
        [{ a: 1, b: [new Date(0)] }],
        [{ a: 1, b: [new Date(0)] }],
        [shared, shared],
        [{ a: 1 }, { a: 1 }],
        [new Id('f')],
        [new Id('f')],
      ]
      expect(await inTurn(search, same)).toEqual([1, 1, 2, 2, 3, 3])
      const different = [
        [],
        [undefined],
        [null],
        [1],
        ['1'],
        [1n],
        ['f'],
        [new Map([[1, 2]])],
        [new Set([1, 2])],
        [[1, 2]],
        [1, 2],
        [{ '@': 'BigInt', v: '1' }],
      ]
      expect(new Set(await inTurn(search, different)).size).toBe(different.length)
    })

    test('automatic keys keep apart subclasses, namesakes, overrides and static methods', async () => {
      const defineRepository = (label) => {
        class Repository {
          @Cache static async list() {
            return `static ${label}`
          }
          @Cache async list() {
            return this.label ?? label
          }
        }
        return Repository
      }
      const [First, Second] = [defineRepository('first'), defineRepository('second')]
      const defineChild = (label) =>
        class Repository extends First {
          label = label
        }
      class Override extends First {
        @Cache async list() {
          return `over ${await super.list()}`
        }
      }
      const subjects = [
        new First(),
        new Second(),
        new (defineChild('a'))(),
        new (defineChild('b'))(),
        new Override(),
        First,
      ]
      let hits
      for (const _ of ['miss', 'miss, for the first of two twins', 'hit']) {
        hits = context.cache.stats().hits
        expect(
          await inTurn(
            (subject) => subject.list(),
            subjects.map((subject) => [subject]),
          ),
        ).toEqual(['first', 'second', 'a', 'b', 'over first', 'static first'])
      }
      expect(context.cache.stats().hits - hits).toBe(6)
    })

    test('a result is never stored under a key that its arguments no longer have', async () => {
      const list = cachedMethod({}, (filter) => filter.page)
      const filter = {}
      await Promise.all([1, 2, 3].map((page) => list(Object.assign(filter, { page }))))
      expect(await inTurn(list, [[{ page: 1 }], [{ page: 2 }], [{ page: 3 }]])).toEqual([1, 2, 3])
      for (const warning of context.warnings.splice(0)) expect(warning.code).toBe('KEY_CHANGED')
    })

    test('an object with toJSON reads as its text, whether or not its class is listed', async () => {
      class Id {
        value = '7'
        toJSON() {
          return this.value
        }
      }
      for (const classes of [[], [Id]]) {
        const cache = context.open({ classes })
        const get = cachedMethod({ key: 'user:{0}' })
        expect([
          await get(new Id()),
          await get(new Id()),
          await cache.invalidate('user:7'),
          await get(new Id()),
        ]).toEqual([1, 1, undefined, 2])
      }
    })

    test('keySpecifier keeps entries apart, and an invalidation reaches all of them', async () => {
      let user
      const cache = context.open({ keySpecifier: () => user })
      const get = cachedMethod({ key: 'page:{0}' })
      const as = (name) => {
        user = name
        return get(1)
      }
      const users = [['ann'], ['bob'], [null], ['ann']]
      expect(await inTurn(as, users)).toEqual([1, 2, 3, 1])
      await cache.invalidate('page:1')
      expect(await inTurn(as, users)).toEqual([4, 5, 6, 4])
    })

    test('where keySpecifier gives undefined, calls run uncached and writes still invalidate', async () => {
      let user = 'ann'
      context.open({ keySpecifier: () => user })
      const [get, save] = [cachedMethod({ key: 'page' }), putMethod({ key: 'page' }, () => 'saved')]
      await get()
      user = undefined
      expect([await get(), await get(), await save(), await get()]).toEqual([2, 3, 'saved', 4])
      expect(context.warnings.splice(0)).toContainEqual(wrapError('UNKEYABLE_VALUE', 'keySpecifier returned undefined'))
      user = 'ann'
      expect(await get()).toBe(5)
    })

    test('cacheOf invalidates and refreshes by arguments', async () => {
      const search = cachedMethod()
      const control = cacheOf(search.subject, 'run')
      const calls = [[{ q: 'a' }], [{ q: 'b' }]]
      await inTurn(search, calls)
      await control.invalidate({ q: 'a' })
      expect(await inTurn(search, calls)).toEqual([3, 2])
      expect([await control.refresh({ q: 'b' }), ...(await inTurn(search, calls))]).toEqual([4, 3, 4])
    })
  })
}

import { Cache, cached, cacheObserver, cacheOf } from '@wrap/cache'
import { observe } from '@wrap/core/observers'
import { describe, expect, test } from 'vitest'
import { wrapError } from '../../../core/test/support/warnings.js'
import { cachedMethod, inTurn } from '../support/subject.js'

const [ann, bob] = [
  { id: 1, team: 'a', roles: [{ name: 'admin' }, { name: 'owner' }] },
  { id: 2, team: 'b', roles: [] },
]

/** A template, the argument, the result, and the texts that it gives. */
const TEXTS = [
  ['u-{return}', 0, 7, ['u-7']],
  ['u-{return.id}', 0, ann, ['u-1']],
  ['u-{ return.id }-{return.on}', 0, { id: 0, on: false }, ['u-0-false']],
  ['u-{0}-{return.id}', 'x', ann, ['u-x-1']],
  ['u-{return.at}', 0, { at: new Date(0) }, ['u-1970-01-01T00:00:00.000Z']],
  ["u-{return['a[*]']}", 0, { 'a[*]': 1 }, ['u-1']],
  ['u-{return[1].id}', 0, [ann, bob], ['u-2']],
  ['u-{return}', 0, null, []],
  ['u-{return.id}', 0, undefined, []],
  ['u-{return.id}', 0, { id: null }, []],
  ['u-{return.boss?.id}', 0, ann, []],
  ['u-{return[*]}', 0, [1, null, 2], ['u-1', 'u-2']],
  ['u-{return[*].id}', 0, [ann, undefined, bob], ['u-1', 'u-2']],
  ['u-{return[*].id}', 0, new Set([ann, bob]), ['u-1', 'u-2']],
  ['u-{return[*].id}', 0, new Map(Object.entries({ ann, bob })), ['u-1', 'u-2']],
  ['u-{return[*].id}', 0, [], []],
  ['u-{return.rows[*].id}', 0, { rows: null }, []],
  ['u-{return.rows[*].id}-{return.page}', 0, { rows: [ann, bob], page: 3 }, ['u-1-3', 'u-2-3']],
  ['u-{return[*].team}-{return[*].id}', 0, [ann, bob], ['u-a-1', 'u-b-2']],
  ['u-{return[*].id}-{return[*].roles[*].name}', 0, [ann, bob], ['u-1-admin', 'u-1-owner']],
  ['u-{0[*]}', [1, '{0}', null], 0, ['u-1', 'u-{0}', 'u-null']],
  ['u-{0[*].team}-{0[*].id}', new Set([ann, bob]), 0, ['u-a-1', 'u-b-2']],
  ['u-{0[*]}-{return.id}', new Map([['k', 'v']]), ann, ['u-v-1']],
  ['u-{0[*]}', undefined, 0, []],
]
/** What a mistake in any of those would give. */
const NEAR_MISSES = ['u-null', 'u-undefined', 'u-', 'u-a-2', 'u-b-1', 'u-k-1', 'u-[1,null,2]', 'u-2-admin']

export function describeResultTags(context) {
  function hearInvalidations() {
    const heard = []
    context.cache.on('invalidate', (invalidation) => heard.push(invalidation))
    return heard
  }

  describe.each(TEXTS)('%s, called with %j and returning %j,', (template, argument, result, texts) => {
    test('tags an entry', async () => {
      const get = cachedMethod({ key: 'k', tags: [template] }, () => result)
      await get(argument)
      await context.cache.invalidateTag(NEAR_MISSES.filter((tag) => !texts.includes(tag)))
      expect([await get(argument), get.runs]).toEqual([result, 1])
      for (const text of texts) {
        await context.cache.invalidateTag(text)
        await inTurn(get, [[argument], [argument]])
      }
      expect(get.runs).toBe(1 + texts.length)
    })

    test('names what a write invalidates', async () => {
      const heard = hearInvalidations()
      await cachedMethod({ invalidates: [template], invalidatesTags: [template] }, () => result)(argument)
      expect(heard).toEqual(texts.length ? [{ keys: texts, tags: texts, all: false }] : [])
    })
  })

  describe('a write with return in a template', () => {
    test('has invalidated by the time its caller resumes', async () => {
      const get = cachedMethod({ key: 'user:{0}', tags: ['team-{0}'] })
      await inTurn(get, [[1], ['a'], [2]])
      await cachedMethod({ invalidates: ['user:{return.id}'], invalidatesTags: ['team-{return.team}'] }, () => ann)()
      expect(await inTurn(get, [[1], ['a'], [2]])).toEqual([4, 5, 3])
    })

    test('makes only its other invalidations when it throws', async () => {
      const heard = hearInvalidations()
      const save = cachedMethod({ invalidates: ['a:{return.id}', 'b:{0}'] }, () => Promise.reject(ann))
      await expect(save(7)).rejects.toBe(ann)
      expect(heard).toEqual([{ keys: ['b:7'], tags: [], all: false }])
    })

    test('reads the arguments as they were before it ran', async () => {
      const heard = hearInvalidations()
      await cachedMethod({ invalidates: ['{0[*]}:{return}'] }, (ids) => ids.splice(0).length)([7, 8])
      expect(heard[0].keys).toEqual(['7:2', '8:2'])
    })

    test('reports once the items that cannot be keyed, and invalidates the others', async () => {
      const heard = hearInvalidations()
      await cachedMethod({ invalidates: ['user:{return[*].id}'] }, () => [{}, ann, {}, bob])()
      expect([heard[0].keys, context.cache.stats().errors]).toEqual([['user:1', 'user:2'], 1])
      expect(context.warnings.splice(0)).toEqual([wrapError('INVALIDATION_FAILED', 'reads id, which does not exist')])
    })

    test('that stores its result warns if that names its own tag, and is stored if it names another', async () => {
      const put = (invalidatesTags) => cachedMethod({ key: 'k', tags: ['u-{return.id}'], invalidatesTags }, () => ann)
      const [own, unrelated] = [put(['u-{return.id}']), put(['t-{return.id}'])]
      expect([await own(), await cacheOf(own.subject, 'run').peek()]).toEqual([ann, undefined])
      expect(context.warnings.splice(0)).toEqual([wrapError('SELF_INVALIDATED', 'name it from the arguments')])
      expect([await unrelated(), await cacheOf(unrelated.subject, 'run').peek()]).toEqual([ann, { value: ann }])
    })
  })

  describe('resultTags', () => {
    test('takes the object, the result and the arguments with their defaults, beside tags', async () => {
      class Users {
        tenant = 't'
        runs = 0
        @Cache({
          tags: ['users'],
          resultTags(user, id, lang) {
            return [user.id, `${this.tenant}-${id}-${lang}`]
          },
        })
        async find(id, lang = 'en') {
          return { id: 1, run: ++this.runs }
        }
      }
      const users = new Users()
      for (const tag of ['1', 't-7-en', 'users', 't-7-undefined']) {
        await users.find(7)
        await context.cache.invalidateTag(tag)
      }
      expect((await users.find(7)).run).toBe(4)
    })

    const resultTags = (user) => [`u-${user.id}`]
    test.each([
      ['remember', (load) => () => context.cache.remember('k', load, { resultTags })],
      ['cached', (load) => cached({ load }, { resultTags }).load],
      ['cached, by a template', (load) => cached({ load }, { tags: ['u-{return.id}'] }).load],
      ['cacheObserver', (load) => observe({ load }, [cacheObserver({ load: { key: 'k', resultTags } })]).load],
    ])('works in %s', async (_, wrap) => {
      let runs = 0
      const find = wrap(async () => ({ id: 1, run: ++runs }))
      await inTurn(find, [[], []])
      await context.cache.invalidateTag('u-1')
      expect((await find()).run).toBe(2)
    })

    test('is not asked when the method fails', async () => {
      const get = cachedMethod({ resultTags }, () => Promise.reject(new Error('down')))
      await expect(get()).rejects.toThrow('down')
    })
  })

  describe('tags', () => {
    test('in another order, or repeated, are a hit', async () => {
      const get = cachedMethod({ key: 'k', tags: (...tags) => tags })
      const orders = [
        ['a', 'b', 'c'],
        ['c', 'a', 'b'],
        ['b', 'b', 'c', 'a', 'a'],
      ]
      expect(await inTurn(get, orders)).toEqual([1, 1, 1])
      const outer = cachedMethod({ key: 'outer' }, () => get('c', 'b', 'a'))
      expect([await outer(), await outer(), outer.runs]).toEqual([1, 1, 1])
      await context.cache.invalidateTag('a')
      expect([await outer(), await get('a', 'b'), await get('a', 'b', 'd')]).toEqual([2, 3, 4])
    })

    test('in another order share a load', async () => {
      const get = cachedMethod({ key: 'k', tags: (...tags) => tags, ttl: 0 })
      expect(await Promise.all([get('a', 'b'), get('b', 'a')])).toEqual([1, 1])
    })

    test('from the result may repeat those from the arguments', async () => {
      const get = cachedMethod({ key: 'k', tags: ['u-{0}', 'u-{return[*].id}'] }, () => [ann, ann, bob])
      await inTurn(get, [[1], [1]])
      await context.cache.invalidateTag('u-1')
      await inTurn(get, [[1], [1]])
      expect(get.runs).toBe(2)
    })

    test('from the result cannot be dodged by an entry that was stored without them', async () => {
      const [before, after] = [[], ['u-{return.id}']].map((tags) => cachedMethod({ key: 'k', tags }, () => ann))
      await before()
      await inTurn(after, [[], []])
      await before()
      expect([before.runs, after.runs]).toEqual([1, 1])
    })

    test('that also read an argument are held against the entry at each hit', async () => {
      const get = cachedMethod({ key: 'k', tags: ['{0}-{return.id}'] }, () => ann)
      await inTurn(get, [['a'], ['a'], ['a']])
      expect(get.runs).toBe(1)
      await get('b')
      expect(get.runs).toBe(2)
    })

    test('follow the result from load to load', async () => {
      let members = [ann]
      const get = cachedMethod({ key: 'k', tags: ['u-{return[*].id}'] }, () => members)
      await get()
      members = [bob]
      for (const tag of ['u-1', 'u-1', 'u-2']) {
        await context.cache.invalidateTag(tag)
        await get()
      }
      expect(get.runs).toBe(3)
    })
  })

  describe('with an unrelated invalidation during every load, an entry with tags from its result', () => {
    test.each(['invalidateTag', 'invalidate'])('is still stored: %s', async (method) => {
      const get = cachedMethod({ key: 'k', tags: ['u-{return.id}'] }, () =>
        context.cache[method]('unrelated').then(() => ann),
      )
      await inTurn(get, [[], [], [], []])
      expect(get.runs).toBe(context.isPlainKeyv && method === 'invalidateTag' ? 2 : 1)
    })
  })
}

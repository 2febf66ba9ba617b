import { setTimeout } from 'node:timers/promises'
import { describe, expect, test, vi } from 'vitest'
import { gate } from '../../../core/test/support/gate.js'
import { cachedMethod, listMethod, putMethod } from '../support/subject.js'

const ROW = { key: 'row:{0}', tags: ['row-{0}'], ttl: '1h' }

/** Each makes a way to get what `read` gives, which stands on the key `row:1` and the tag `row-1`. */
const READS = {
  'the entry': (read) => cachedMethod(ROW, read).bind(null, 1),
  'an id of a list'(read) {
    const rows = listMethod({ tags: ['row-{0[*]}'] }, (ids) => ids.map((id) => ({ id, row: read() })))
    return async () => (await rows([1, 2]))[0].row
  },
  'an entry that is built on it': (read) => cachedMethod({ key: 'outer', ttl: '1h' }, READS['the entry'](read)),
  'an entry with the tag from its result': (read) => cachedMethod({ key: 'row:1', resultTags: () => ['row-1'] }, read),
}

const WRITES = {
  'its key': (body) => cachedMethod({ invalidates: ['row:{0}'] }, body),
  'its tag': (body) => cachedMethod({ invalidatesTags: (id) => [`row-${id}`] }, body),
  'its key by return': (body) => cachedMethod({ invalidates: ['row:{return.id}'] }, body),
  'its key as a put': (body) => putMethod({ ...ROW, unless: () => true }, body),
  'its tag as a rebuild': (body) =>
    cachedMethod({ key: 'index', invalidatesTags: ['row-{0}'], unless: () => true }, body),
  'its key, around another write': (body) =>
    cachedMethod({ invalidates: ['row:{0}'] }, cachedMethod({ invalidates: ['other'] }, body)),
}

export function describeReadsInWrites(context) {
  describe.each(Object.entries(WRITES))('a write that names %s', (_, makeWrite) => {
    test.each(Object.entries(READS))('reads what it has written, through %s', async (_, makeRead) => {
      let row = 'old'
      const find = makeRead(() => row)
      const update = makeWrite(async (id) => {
        const before = await find()
        row = 'new'
        return { id, seen: [before, await find()] }
      })
      await find()
      expect([(await update(1)).seen, await find()]).toEqual([['old', 'new'], 'new'])
    })
  })

  describe('inside a write,', () => {
    const update = (body) => cachedMethod({ invalidates: ['row:{0}'] }, body)(1)

    test('what it does not name is still served, and other callers are served all', async () => {
      const get = cachedMethod(ROW)
      const [rows, write] = [
        listMethod({ tags: ['row-{0[*]}'] }),
        cachedMethod({ invalidates: ['row:1'] }, () => get(2)),
      ]
      await get(1).then(() => get(2))
      const hold = write.hold()
      const writing = write()
      await hold.reached
      expect([await get(1), await (hold.release() ?? writing)]).toEqual([1, 2])
      await rows([1, 3])
      await update(() => rows([1, 3]))
      expect(rows.asked.at(-1)).toEqual([1])
    })

    test.each([
      ['the entry', ROW],
      ['an entry that is built on it', { key: 'outer' }],
    ])('a call does not take the result of an earlier load of %s', async (_, options) => {
      let row = 'old'
      const inner = cachedMethod(ROW, () => row)
      const get = options === ROW ? inner : cachedMethod(options, inner)
      const hold = get.hold()
      const loading = get(1)
      await hold.reached
      row = 'new'
      const updating = update(get)
      await setTimeout(20)
      hold.release()
      expect([await loading, await updating]).toEqual(['old', 'new'])
    })

    test('a call is served no stale result either', async () => {
      const get = cachedMethod({ ...ROW, staleWhileRevalidate: '1h', staleIfError: '1h' })
      await get(1)
      vi.advanceTimersByTime(3_600_000)
      expect(await update(get)).toBe(2)
      await context.cache.idle()
    })

    test('work that outlives it is served as any other', async () => {
      const [get, ended] = [cachedMethod(ROW), gate()]
      let later
      await update(() => {
        later = ended.promise.then(() => get(1))
      })
      await get(1)
      ended.open()
      expect(await later).toBe(1)
    })
  })
}

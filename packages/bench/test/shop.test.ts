import { describe, expect, test } from 'vitest'
import { figuresOf } from '../src/shop/figures.js'
import type { Read, Write } from '../src/shop/history.js'
import { Judge } from '../src/shop/judge.js'
import { performRead } from '../src/shop/perform.js'
import { seededRandom, zipf } from '../src/shop/random.js'
import { CATEGORIES, PRODUCTS, type Shop } from '../src/shop/shop.js'
import { isRead, nextRequest } from '../src/shop/workload.js'

/** Each read and write takes 10 ms. */
function read(kind: Read['kind'], id: number, start: number, shown: Record<number, number>, cartVersion = 0): Read {
  const productIds = Object.keys(shown).map(Number)
  return { kind, id, start, end: start + 10, productIds, versions: Object.values(shown), cartVersion }
}

function write(kind: Write['kind'], id: number, start: number, version: number, category?: number): Write {
  return { kind, id, start, end: start + 10, version, category }
}

/** A list with its first products, less those that are `undefined` in `changes`, and with the versions there. */
function list(category: number, start: number, changes: Record<number, number | undefined> = {}): Read {
  const first = Array.from({ length: PRODUCTS / CATEGORIES }, (_, place) => [category + place * CATEGORIES, 0])
  const shown = Object.entries({ ...Object.fromEntries(first), ...changes })
  return read('list', category, start, Object.fromEntries(shown.filter(([, version]) => version !== undefined)))
}

describe('the judge', () => {
  test('finds an old product, alone, in a list or in a cart, only once the write has resolved', () => {
    const judge = new Judge([write('setPrice', 7, 100, 1)])
    const showing = (start: number, version: number): boolean[] =>
      [
        read('product', 7, start, { 7: version }),
        list(7, start, { 7: version }),
        read('cart', 1, start, { 3: 0, 7: version }),
      ].map((each) => judge.isStale(each))
    expect(showing(111, 0)).toEqual([true, true, true])
    expect(showing(109, 0)).toEqual([false, false, false])
    expect(showing(111, 1)).toEqual([false, false, false])
  })

  test('goes by versions when writes resolve out of order', () => {
    const judge = new Judge([write('setPrice', 7, 100, 2), write('setPrice', 7, 105, 1)])
    expect(judge.isStale(read('product', 7, 112, { 7: 1 }))).toBe(true)
    expect(judge.isStale(read('product', 7, 120, { 7: 2 }))).toBe(false)
  })

  test('finds old lines in a cart, and tells a cart from the product with its id', () => {
    const judge = new Judge([write('changeCart', 7, 100, 1)])
    expect(judge.isStale(read('cart', 7, 111, { 7: 0 }, 0))).toBe(true)
    expect(judge.isStale(read('cart', 7, 111, { 7: 0 }, 1))).toBe(false)
    expect(judge.isStale(read('product', 7, 111, { 7: 0 }))).toBe(false)
  })

  test('finds a moved product that is still in its old list, or not yet in its new one', () => {
    const judge = new Judge([write('move', 7, 100, 1, 8)])
    expect([list(7, 111), list(8, 111)].map((each) => judge.isStale(each))).toEqual([true, true])
    expect([list(7, 109), list(8, 109)].map((each) => judge.isStale(each))).toEqual([false, false])
    expect(judge.isStale(list(7, 111, { 7: undefined }))).toBe(false)
    expect(judge.isStale(list(8, 111, { 7: 1 }))).toBe(false)
  })

  test('excuses a missing product only if a move may have taken it away', () => {
    const judge = new Judge([write('move', 7, 300, 3, 8), write('move', 7, 200, 2, 9), write('move', 7, 100, 1, 8)])
    expect(judge.isStale(list(7, 50, { 7: undefined }))).toBe(true)
    expect([185, 195, 250, 311].map((start) => judge.isStale(list(8, start)))).toEqual([true, false, false, true])
  })
})

test('the times leave out the lead-in, and the judge leaves out no read and no earlier write', () => {
  const slow = { ...read('product', 8, 1500, { 8: 0 }), end: 1590 }
  const early = { ...read('product', 9, 500, { 9: 0 }), end: 999 }
  const histories = [
    { reads: [early, read('product', 7, 1000, { 7: 0 }), slow], writes: [], queries: 1, busy: 2 },
    {
      reads: [],
      writes: [write('setPrice', 7, 100, 1), { ...write('setPrice', 5, 1100, 1), end: 1120 }],
      queries: 2,
      busy: 4,
    },
  ]
  expect(figuresOf(histories, [write('setPrice', 9, 0, 1)], { start: 1000, end: 1600 }, 3)).toEqual({
    perSecond: 5,
    readP50: 10,
    readP99: 90,
    writeP50: 20,
    writeP99: 20,
    queriesPerThousand: 1000,
    inApplication: 2,
    inRedis: 1,
    reads: 3,
    staleReads: 2,
  })
})

test('an answer of the wrong shape, or for another id, is an error', async () => {
  const product = { id: 7, category: 7, name: 'Kettle', cents: 100, version: 0 }
  const answering = (answer: unknown): Promise<Read> =>
    performRead({ product: async () => answer } as unknown as Shop, { kind: 'product', id: 7 })
  await expect(answering(product)).resolves.toMatchObject({ productIds: [7], versions: [0] })
  for (const wrong of [undefined, { ...product, id: 8 }, { ...product, version: undefined }]) {
    await expect(answering(wrong)).rejects.toThrow('The answer for product 7 is wrong')
  }
})

test("ids follow Zipf's law, from the first to the last", () => {
  const [draw, random] = [zipf(4), seededRandom(1)]
  const ids = Array.from({ length: 100_000 }, () => draw(random))
  const shares = [0, 1, 2, 3].map((id) => ids.filter((each) => each === id).length / ids.length)
  expect(shares).toEqual([12, 6, 4, 3].map((parts) => expect.closeTo(parts / 25, 2)))
  expect([draw(() => 0), draw(() => 1 - 2 ** -32)]).toEqual([0, 3])
})

test('a seed fixes the requests, of which 5% are writes', () => {
  function requests(seed: number, length: number): ReturnType<typeof nextRequest>[] {
    const random = seededRandom(seed)
    return Array.from({ length }, () => nextRequest(random))
  }
  expect(requests(1, 100)).toEqual(requests(1, 100))
  expect(requests(1, 100)).not.toEqual(requests(2, 100))
  expect(requests(1, 100_000).filter(isRead).length / 100_000).toBeCloseTo(0.95, 2)
})

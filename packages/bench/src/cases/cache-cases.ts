import type { CacheWork } from '../cache/trials.js'
import { cacheCase } from './cache-case.js'
import type { Column, Group, Target } from './case.js'
import {
  cacheManager,
  dedupe,
  fastestPeers,
  others,
  ours,
  wrap,
  wrapInProcess,
  wrapLeased,
  wrapStrict,
  wrapStrictBusy,
} from './contenders.js'

type Store = CacheWork['store']

const PLACES = { memory: 'in process', redis: 'Redis' }
export const RESULT_TAGS = { tagSource: 'the result', tags: 20, size: 21 } as const

const besidePeers = (atMost: number, of = wrap): Target => ({ of, atMost, times: 'the fastest peer' })

/** @param strictAtMost The strict tier's target, as a share of the fastest peer's time. */
function redisHit(size: 1 | 50, callers: 1 | 100, strictAtMost: number, more: Partial<Column> = {}): Column {
  const [rowsId, rows] = size === 1 ? ['1-row', 'one row'] : ['50-rows', '50 rows']
  const [callersId, who] = callers === 1 ? ['1-caller', 'one caller'] : ['100-callers', '100 callers']
  const peers = size === 1 ? others('redis') : fastestPeers('redis')
  return cacheCase('redis', 'hit', {
    detail: [`${rowsId}/${callersId}`, `${rows}, ${who}`],
    column: `${rows}, ${who}`,
    work: { size, callers },
    contenders: [...ours.redis, wrapStrict, wrapStrictBusy, ...(more.contenders ?? []), ...peers],
    targets: [
      ...(more.targets ?? []),
      besidePeers(strictAtMost, wrapStrict),
      { of: wrapStrictBusy, atMost: 1.5, times: wrapStrict },
    ],
    quoted: more.quoted,
  })
}

function list(store: Store, measure: 'hit' | 'miss', ids: number, atMost?: number): Column {
  const length = `${ids.toLocaleString('en')} ids`
  return cacheCase(store, measure, {
    detail: [`list-of-${ids}`, `for each of ${length} in a list`],
    column: `${PLACES[store]}, ${length}, all ${measure}`,
    work: { list: ids, keys: Math.max(ids, 1000) },
    contenders: [wrap, cacheManager],
    ...(atMost && { targets: [besidePeers(atMost)], quoted: [wrap] }),
  })
}

function dependentHits(store: Store): Column[] {
  const contenders = [wrap, ...fastestPeers(store)]
  const hit = (id: string, words: string, work: Partial<CacheWork>): Column =>
    cacheCase(store, 'hit', {
      detail: [id, words],
      column: `${PLACES[store]}, ${words}`,
      work,
      contenders,
      quoted: store === 'redis' ? [wrap] : [],
    })
  return [hit('nested', 'nested', { tagSource: 'a nested call' }), hit('result-tags', '20 result tags', RESULT_TAGS)]
}

function tenfold(store: Store, name: string, work: Partial<CacheWork>): Column {
  const contenders = [wrap, dedupe[store]]
  const column = `${PLACES[store]}, 10× ${name}`
  return cacheCase(store, 'hit', { detail: [`10x-${name}`, `10× ${name}`], column, work, contenders })
}

export const cacheGroups: readonly Group[] = [
  {
    title: 'In-process cache',
    cases: [
      cacheCase('memory', 'hit', { quoted: [wrap] }),
      cacheCase('memory', 'miss', { targets: [besidePeers(2)], quoted: [wrap] }),
      cacheCase('memory', 'invalidation'),
      cacheCase('memory', 'bytes'),
    ],
  },
  {
    title: 'Redis hits',
    cases: [
      redisHit(1, 1, 1.1, {
        contenders: [wrapLeased, wrapInProcess],
        targets: [{ of: wrapLeased, atMost: 1.5, times: wrapInProcess }],
        quoted: [wrap, wrapLeased],
      }),
      redisHit(1, 100, 0.6, { targets: [besidePeers(1.4)], quoted: [wrap, wrapStrict] }),
      redisHit(50, 1, 0.85),
      redisHit(50, 100, 0.25),
    ],
  },
  {
    title: 'Hits that follow other entries or their rows (a peer is told the same tags by hand)',
    cases: [...dependentHits('memory'), ...dependentHits('redis')],
  },
  {
    title: 'Redis costs',
    cases: [
      cacheCase('redis', 'miss', { targets: [besidePeers(1)], quoted: [wrap] }),
      cacheCase('redis', 'miss', {
        detail: ['100-callers', '100 callers'],
        work: { callers: 100 },
        targets: [besidePeers(2.5)],
        quoted: [wrap],
      }),
      cacheCase('redis', 'invalidation'),
      cacheCase('redis', 'bytes'),
    ],
  },
  {
    title: 'Lists, for each id',
    cases: [
      list('redis', 'hit', 100, 1.5),
      list('redis', 'hit', 10_000),
      list('redis', 'miss', 100, 3),
      list('memory', 'hit', 100),
      list('memory', 'miss', 100),
    ],
  },
  {
    title: 'Hits with 10,000 keys, a row that holds nine more, or 20 tags',
    cases: [
      tenfold('memory', 'keys', { keys: 10_000 }),
      tenfold('memory', 'size', { size: 10 }),
      tenfold('memory', 'tags', { tags: 20 }),
      tenfold('redis', 'tags', { tags: 20 }),
    ],
  },
]

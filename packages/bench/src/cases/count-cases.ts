import { RACES } from '../cache/race.js'
import type { CacheWork } from '../cache/trials.js'
import { cacheCase } from './cache-case.js'
import { RESULT_TAGS } from './cache-cases.js'
import type { Column, Group } from './case.js'
import { cacheManager, fastestPeers, others, ours, untimedPeers, wrap, wrapLeased, wrapStrict } from './contenders.js'

/** A private copy has no bearing on a count, so the peers are labelled as on Redis. */
const peers = [...others('redis'), ...untimedPeers]
const everyone = { memory: [wrap, ...peers], redis: [...ours.redis, wrapStrict, wrapLeased, ...peers] }

function races(store: 'memory' | 'redis', twoProcesses: boolean): Column[] {
  const where = store === 'memory' ? 'in process' : `Redis, ${twoProcesses ? 'two processes' : 'one process'}`
  return (['key', 'tag'] as const).map((by) =>
    cacheCase(store, 'race', {
      detail: [twoProcesses ? `2-processes/${by}` : by, `by ${by}`],
      title: `Stale reads in ${RACES} races, ${where}`,
      column: `${where}, by ${by}`,
      work: { tags: by === 'key' ? 0 : 2, twoProcesses },
      contenders: everyone[store].filter(({ lacks }) => by === 'key' || !lacks?.includes('tags')),
      quoted: by === 'key' && (twoProcesses || store === 'memory') ? [wrap] : [],
    }),
  )
}

type Counted = NonNullable<CacheWork['count']>

const CALLS: readonly [id: string, words: string, work: Partial<CacheWork>, atMost: Record<Counted, number>][] = [
  ['hit', 'a hit', { measure: 'hit' }, { 'round trips': 1, commands: 1 }],
  ['invalidation', 'an invalidation', { measure: 'invalidation' }, { 'round trips': 1, commands: 1 }],
  ['miss', 'a miss', {}, { 'round trips': 1, commands: 2 }],
  ['50-misses', '50 misses at once', { callers: 50 }, { 'round trips': 1, commands: 2 }],
  ['list-of-100', 'a list of 100 misses', { list: 100, keys: 100 }, { 'round trips': 1, commands: 2 }],
  ['result-tags', 'a miss with 20 new result tags', RESULT_TAGS, { 'round trips': 1, commands: 2 }],
]

function counts(count: Counted): Column[] {
  return CALLS.map(([id, words, work, atMost]) => {
    const isMain = id === 'miss' && count === 'round trips'
    return cacheCase('redis', 'miss', {
      id: `redis/${count.replace(' ', '-')}/${id}`,
      title: `Redis ${count} of ${words}`,
      column: words,
      unit: count,
      work: { count, keys: 10, ...work },
      contenders: isMain ? everyone.redis : [wrap, ...(work.list ? [cacheManager] : fastestPeers('redis'))],
      targets: [{ of: wrap, atMost: atMost[count] }],
      quoted: isMain ? [wrap] : [],
    })
  })
}

export const countGroups: readonly Group[] = [
  {
    title: `Stale reads in ${RACES} races of a load with an invalidation`,
    cases: [...races('memory', false), ...races('redis', false), ...races('redis', true)],
  },
  { title: 'Round trips that a caller waits for, on one Redis server', cases: counts('round trips') },
  { title: 'Commands that are sent, those in the background too', cases: counts('commands') },
]

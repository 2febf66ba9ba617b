import type { Shape } from '../memo/caller.js'
import type { Calls } from '../memo/trials.js'
import type { Case, Column, Contender, Group } from './case.js'

const peer = (name: string): Contender => ({ name, role: 'peer', module: name })

const wrap: Contender = { name: '@wrap', role: 'ours', module: 'wrap' }
const map: Contender = { name: 'Map by hand', role: 'floor', module: 'by-hand' }
const wrapper: Contender = { name: 'wrapper by hand', role: 'floor', module: 'by-hand' }
const lruCache = peer('lru-cache')
const withLimit = [lruCache, peer('memoizee'), peer('micro-memoize')]
const withoutLimit = [peer('lodash'), peer('memoize'), peer('typescript-memoize')]
const everyone = [wrap, map, ...withLimit, ...withoutLimit]

const KEYS = 1000

function timeOf(calls: Calls): Pick<Case, 'unit' | 'work'> {
  return { unit: 'time', work: { family: 'memo', measure: 'time', ...calls } }
}

function hit(shape: Shape, column: string, ...quoted: Contender[]): Column {
  const time = timeOf({ shape, keys: KEYS, missRate: 0 })
  return { id: `memo/hit/${shape}`, title: `Memo hit, ${column}`, column, ...time, contenders: everyone, quoted }
}

function bySize(kind: 'hit' | 'eviction'): Group['cases'] {
  return [100, 10_000, 1_000_000].map((size) => ({
    id: `memo/size/${kind}/${size}`,
    title: `memo ${kind}, ${size.toLocaleString('en')} entries`,
    column: `${size.toLocaleString('en')} entries`,
    ...timeOf(
      kind === 'hit' ? { shape: 'number', keys: size, missRate: 0 } : { shape: 'bounded', keys: size * 2, missRate: 1 },
    ),
    contenders: [wrap, map],
  }))
}

export const memoGroups: readonly Group[] = [
  {
    title: 'Memo hits',
    // The path is `user.id`. The pair is a number and a string. The object has three fields, and `Map by hand` keys it by `JSON.stringify`.
    cases: [
      hit('number', 'one number'),
      hit('string', 'one string', wrap),
      hit('path', 'one path', wrap),
      hit('pair', 'two primitives'),
      hit('content', 'an object by content', wrap),
    ],
  },
  {
    title: 'Memo at its size limit, and a bare decorator',
    // With room for 1,000 results, keys are drawn from 2,000. The other peers have no size limit of their own.
    cases: [
      {
        id: 'memo/bounded',
        title: 'Memo at its limit, half missing',
        quoted: [wrap],
        column: 'half the calls missing',
        ...timeOf({ shape: 'bounded', keys: KEYS * 2, missRate: 0.5 }),
        contenders: [wrap, map, ...withLimit],
      },
      {
        id: 'core/pass-through',
        title: 'a pass-through Decorator',
        column: 'pass-through',
        ...timeOf({ shape: 'passThrough', keys: KEYS, missRate: 1 }),
        contenders: [wrap, wrapper],
      },
    ],
  },
  {
    title: 'Memo hits by size',
    // Keys are drawn at random, so a large cache does not fit the processor's.
    cases: bySize('hit'),
  },
  {
    title: 'Memo evictions by size',
    // Every call misses and evicts the least recently used entry.
    cases: bySize('eviction'),
  },
  {
    title: 'Memo heap',
    // Keys and results are small integers. An object is counted whole. lru-cache sets aside room for all its entries at once, so it has no fair figure for one.
    cases: [
      {
        id: 'memo/heap/entry',
        title: 'heap per memo entry',
        column: 'per entry',
        unit: 'bytes',
        work: { family: 'memo', measure: 'heap', objects: 20, keys: KEYS, per: 'entry' },
        contenders: everyone,
      },
      {
        id: 'memo/heap/object',
        title: 'heap per object with one memoized result',
        column: 'per object with one result',
        unit: 'bytes',
        work: { family: 'memo', measure: 'heap', objects: 5000, keys: 1, per: 'object' },
        contenders: everyone.filter((contender) => contender !== lruCache),
      },
    ],
  },
]

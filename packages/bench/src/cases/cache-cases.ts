import { RACES } from '../cache/race.js'
import type { CacheWork } from '../cache/trials.js'
import type { Contender, Group, Target, Unit } from './case.js'

type Column = Group['cases'][number]
type Store = CacheWork['store']

const wrap: Contender = { name: '@wrap', role: 'ours', module: 'wrap' }
const wrapOnKeyv: Contender = { ...wrap, name: '@wrap on Keyv', variant: 'keyv' }
const wrapLocal: Contender = { ...wrap, name: '@wrap with local', variant: 'local' }
const keyv: Contender = { name: 'bare Keyv', role: 'floor', module: 'keyv', lacks: ['tags'] }

const peer = (name: string, ...lacks: NonNullable<Contender['lacks']>): Contender => ({
  name,
  role: 'peer',
  module: name,
  lacks,
})
const dedupe = { memory: peer('async-cache-dedupe', 'a private copy'), redis: peer('async-cache-dedupe') }
const otherPeers = [peer('bentocache'), peer('cache-manager', 'tags'), peer('cacheable')]

const ours = { memory: [wrap], redis: [wrap, wrapOnKeyv] }
const everyone = (store: Store): Contender[] => [...ours[store], keyv, dedupe[store], ...otherPeers]

const PLACES = { memory: 'in-process cache', redis: 'Redis' }
const MEASURES: Record<CacheWork['measure'], readonly [words: string, unit: Unit]> = {
  hit: ['hit', 'time'],
  miss: ['miss', 'time'],
  invalidation: ['invalidation', 'time'],
  bytes: ['bytes per entry', 'bytes'],
  race: [`stale reads in ${RACES} races`, 'stale reads'],
}

interface Details {
  /** The end of the id, and its wording. */
  readonly detail?: readonly [id: string, words: string]
  readonly work?: Partial<CacheWork>
  readonly contenders?: readonly Contender[]
  readonly target?: Target
}

/** By default: 1,000 keys, a six-field row, two tags, one caller, and every library. */
function cacheCase(store: Store, measure: CacheWork['measure'], { detail, work, ...rest }: Details = {}): Column {
  const [what, unit] = MEASURES[measure]
  return {
    id: `${store === 'memory' ? 'cache' : store}/${measure}${detail ? `/${detail[0]}` : ''}`,
    title: `${PLACES[store]} ${what}${detail ? `, ${detail[1]}` : ''}`,
    column: detail ? `${what}, ${detail[1]}` : what,
    unit,
    work: { family: 'cache', measure, store, keys: 1000, size: 1, tags: 2, callers: 1, ...work },
    contenders: everyone(store),
    ...rest,
  }
}

function costs(store: Store): Column[] {
  return [cacheCase(store, 'miss'), cacheCase(store, 'invalidation'), cacheCase(store, 'bytes')]
}

function tenfold(store: Store): Column[] {
  const contenders = [...ours[store], dedupe[store]]
  const scales = { keys: { keys: 10_000 }, size: { size: 10 }, tags: { tags: 20 } }
  return (['hit', 'bytes'] as const).flatMap((measure) =>
    Object.entries(scales).map(([name, work]) =>
      cacheCase(store, measure, { detail: [`10x-${name}`, `10× ${name}`], work, contenders }),
    ),
  )
}

function races(store: Store): Column[] {
  const contenders = store === 'memory' ? everyone(store) : everyone(store).toSpliced(2, 0, wrapLocal)
  const tagged = contenders.filter(({ lacks }) => !lacks?.includes('tags'))
  return [
    cacheCase(store, 'race', { detail: ['key', 'by key'], work: { tags: 0 }, contenders }),
    cacheCase(store, 'race', { detail: ['tag', 'by tag'], contenders: tagged }),
  ]
}

const TENFOLD =
  'Ten times is 10,000 keys, a row that holds nine more, or 20 tags. To keep the run short, one peer stands for all.'

export const cacheGroups: readonly Group[] = [
  {
    title: 'In-process cache',
    note: 'A six-field row with two tags, of which each caller gets a private copy. A miss is for a new key, with a method that returns at once. An invalidation is of a tag that covers one entry, or of its key where there are no tags.',
    cases: [cacheCase('memory', 'hit', { target: { atMost: 0.5, times: 'the fastest peer' } }), ...costs('memory')],
  },
  {
    title: 'Redis hits',
    note: '`@wrap` is `createRedisCache`, and `@wrap on Keyv` is `createCache({ store })`. With 100 callers the figure is the elapsed time divided by the calls, and no two callers want the same key.',
    cases: [
      cacheCase('redis', 'hit', { detail: ['1-caller', 'one caller'], target: { atMost: 1.2, times: keyv } }),
      cacheCase('redis', 'hit', {
        detail: ['100-callers', '100 callers'],
        work: { callers: 100 },
        target: { atMost: 0.85, times: 'the fastest peer' },
      }),
      cacheCase('redis', 'hit', {
        detail: ['local', 'local tier'],
        contenders: [wrapLocal, wrap],
        target: { atMost: 0.02, times: wrap },
      }),
    ],
  },
  {
    title: 'Redis costs',
    note: 'Bytes are the sum of `MEMORY USAGE` over all keys, tags and tokens included, divided by the entries.',
    cases: costs('redis'),
  },
  { title: 'In-process cache at ten times the scale', note: TENFOLD, cases: tenfold('memory') },
  { title: 'Redis at ten times the scale', note: TENFOLD, cases: tenfold('redis') },
  {
    title: 'Stale reads in process',
    note: `A load reads a row, the row is changed and invalidated, and then the load ends. The figure is how often the next read got the old row, in ${RACES} races. Each library loads in its own way (\`wrap\`, \`getOrSet\`) where it has one for the case.`,
    cases: races('memory'),
  },
  { title: 'Stale reads on Redis', note: 'The same race.', cases: races('redis') },
]

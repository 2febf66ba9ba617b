import { RACES } from '../cache/race.js'
import type { CacheWork } from '../cache/trials.js'
import type { Column, Unit } from './case.js'
import { others, ours } from './contenders.js'

const PLACES = { memory: 'In-process', redis: 'Redis' }
const MEASURES: Record<CacheWork['measure'], readonly [words: string, unit: Unit]> = {
  hit: ['hit', 'time'],
  miss: ['miss', 'time'],
  invalidation: ['invalidation', 'time'],
  bytes: ['bytes per entry', 'bytes'],
  race: [`stale reads in ${RACES} races`, 'stale reads'],
}

interface Details extends Partial<Omit<Column, 'work'>> {
  /** The end of the id, and its wording. */
  readonly detail?: readonly [id: string, words: string]
  readonly work?: Partial<CacheWork>
}

/** By default: 1,000 keys, a six-field row, two tags, one caller, and every library that is timed. */
export function cacheCase(store: CacheWork['store'], measure: CacheWork['measure'], details: Details = {}): Column {
  const { detail, work, ...rest } = details
  const [what, unit] = MEASURES[measure]
  return {
    id: `${store === 'memory' ? 'cache' : store}/${measure}${detail ? `/${detail[0]}` : ''}`,
    title: `${PLACES[store]} ${what}${detail ? `, ${detail[1]}` : ''}`,
    column: detail ? `${what}, ${detail[1]}` : what,
    unit,
    work: { family: 'cache', measure, store, keys: 1000, size: 1, tags: 2, callers: 1, ...work },
    contenders: [...ours[store], ...others(store)],
    ...rest,
  }
}

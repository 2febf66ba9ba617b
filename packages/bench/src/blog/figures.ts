import { type Run, type Turn, UNCACHED } from './measure.js'
import { isRead, READS } from './workload.js'

export interface Share {
  reads: number
  /** Those that were asked before, and whose answer has not changed since. */
  couldHit: number
  hits: number
}

export interface Figures extends Share {
  readonly byKind: ReadonlyMap<string, Share>
  /** For each request, with times in milliseconds. */
  readonly cost: Record<'queries' | 'application' | 'postgres' | 'redis', number>
  /** Of all turns, the warm-up too. */
  readonly compared: number
  readonly stale: number
}

export function figuresOf({ schedule, requests, rows }: Run, turns: readonly Turn[]): Figures {
  const truth = rows.get(UNCACHED)?.flatMap(({ answers }) => answers)
  if (!truth) throw new Error('The row with no cache failed, so there is nothing to compare with.')
  const given = turns.flatMap(({ answers }) => answers)
  const used = (what: string): number =>
    turns.slice(schedule.warmUp).reduce((sum, { usage }) => sum + (usage[what] ?? 0), 0)
  const byKind = new Map(
    Object.keys(READS).map((kind) => [kind, { reads: 0, couldHit: 0, hits: used(`Blog.${kind}`) }]),
  )
  const last = new Map<string, string | undefined>()
  let [compared, stale] = [0, 0]

  for (const [place, request] of requests.entries()) {
    if (!isRead(request)) continue
    const { kind, path, user } = request
    const right = truth[place]
    if (!right?.hasRaced) {
      compared++
      if (given[place]?.digest !== right?.digest) stale++
    }
    const key = kind === 'popularTags' ? path : `${path} ${user}`
    if (place >= schedule.warmUp * schedule.turn) {
      const share = byKind.get(kind) as Share
      share.reads++
      if (last.get(key) === right?.digest) share.couldHit++
    }
    last.set(key, right?.digest)
  }

  const total = (what: keyof Share): number => [...byKind.values()].reduce((sum, share) => sum + share[what], 0)
  const each = (what: string): number => used(what) / (schedule.timed * schedule.turn)
  const cost = {
    queries: each('queries'),
    application: each('application'),
    postgres: each('postgres'),
    redis: each('redis'),
  }
  return { reads: total('reads'), couldHit: total('couldHit'), hits: total('hits'), byKind, cost, compared, stale }
}

import { type Column, type Group, needsRedis } from './cases/case.js'
import { cases, groups } from './cases/groups.js'
import { against, isJudged, narrow } from './cases/narrow.js'
import { choose, FLAG, readCommandLine } from './run/command-line.js'
import { isRedisInstalled } from './run/servers.js'

export interface Command {
  /** With only the cases and contenders that are to run. */
  readonly groups: readonly Group[]
  readonly quick: boolean
  readonly write: boolean
}

const USAGE = `pnpm bench [case...] [-l library]... [--targets] [--quick] [--against checkout] [--write]
  case           runs the case with this id, or else all whose id contains it
  -l, --library  runs the library with this name, or else all whose name contains it
  --targets      runs only the cases and libraries that a target compares
  --quick        takes fewer rounds
  --against      also runs @wrap as another built checkout has it, and compares the two
  --write        rewrites the figures in README.md and docs/benchmarks.md`

const OPTIONS = { targets: FLAG, library: { type: 'string', short: 'l', multiple: true } } as const

export function readCommand(): Command {
  return readCommandLine(USAGE, OPTIONS, ({ positionals, values }) => {
    const ids = choose(
      cases.map(({ id }) => id),
      positionals,
    )
    const everyone = new Set(cases.flatMap(({ contenders }) => contenders.map(({ name }) => name)))
    const names = choose([...everyone], values.library ?? [])
    function adapt(whole: Column): Column[] {
      const kept = narrow(whole, (each) => names.has(each.name) && (!values.targets || isJudged(whole, each)))
      if (!ids.has(whole.id) || kept.contenders.length === 0) return []
      if (!isRedisInstalled && needsRedis(whole.work)) {
        throw new Error('The Redis cases need redis-server on the PATH. For the others: pnpm bench memo/ core/ cache/')
      }
      return [values.against ? against(kept, values.against) : kept]
    }
    const chosen = groups
      .map((group) => ({ ...group, cases: group.cases.flatMap(adapt) }))
      .filter((group) => group.cases.length > 0)
    if (chosen.length === 0) throw new Error('None of those cases has such a library or target.')
    return { groups: chosen, quick: values.quick, write: values.write }
  })
}

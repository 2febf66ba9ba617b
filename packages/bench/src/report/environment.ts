import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { availableParallelism, cpus, totalmem, type } from 'node:os'
import { roundsOfTime } from '../run/measure.js'

interface Manifest {
  readonly version: string
  readonly dependencies: Readonly<Record<string, string>>
}

function readManifest(folder: string): Manifest {
  return JSON.parse(readFileSync(new URL(`../../${folder}/package.json`, import.meta.url), 'utf8'))
}

/** What someone needs to know to repeat the run, as a Markdown list. */
export function describeRun(quick: boolean): string {
  const memory = Math.round(totalmem() / 2 ** 30)
  const redis = /v=(\S+)/.exec(execFileSync('redis-server', ['--version'], { encoding: 'utf8' }))?.[1]
  const packages = Object.keys(readManifest('.').dependencies).map(
    (name) => `${name} ${readManifest(`node_modules/${name}`).version}`,
  )
  const { rounds, times } = roundsOfTime(quick)
  return [
    `- Command: \`pnpm bench ${process.argv.slice(2).join(' ')}\`, which took ${(process.uptime() / 60).toFixed(1)} minutes.`,
    `- Machine: ${cpus()[0]?.model.trim()}, ${availableParallelism()} cores, ${memory} GiB, ${type()} ${process.arch}.`,
    `- Versions: Node ${process.versions.node}, Redis ${redis}, ${packages.join(', ')}.`,
    `- Rounds: ${rounds} for a time, and ${rounds * times} where it has a target (${rounds} to a process, except on Redis).`,
  ].join('\n')
}

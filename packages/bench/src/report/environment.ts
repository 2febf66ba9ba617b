import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { availableParallelism, cpus, totalmem, type } from 'node:os'

interface Manifest {
  readonly version: string
  readonly dependencies: Readonly<Record<string, string>>
}

function readManifest(folder: string): Manifest {
  return JSON.parse(readFileSync(new URL(`../../${folder}/package.json`, import.meta.url), 'utf8'))
}

export function dependencies(): string[] {
  return Object.keys(readManifest('.').dependencies)
}

export function redisVersion(): string {
  return `Redis ${/v=(\S+)/.exec(execFileSync('redis-server', ['--version'], { encoding: 'utf8' }))?.[1]}`
}

/** What someone needs to know to repeat a run. */
export function describeEnvironment(script: string, packages: readonly string[], ...servers: string[]): string {
  const command = ['pnpm', script, ...process.argv.slice(2)].join(' ')
  const memory = Math.round(totalmem() / 2 ** 30)
  const versions = packages.map((name) => `${name} ${readManifest(`node_modules/${name}`).version}`)
  return [
    `From \`${command}\`, which took ${(process.uptime() / 60).toFixed(1)} minutes on ${cpus()[0]?.model.trim()}`,
    `(${availableParallelism()} cores, ${memory} GiB, ${type()} ${process.arch}), with Node ${process.versions.node},`,
    `${[...servers, ...versions].join(', ')}.`,
  ].join(' ')
}

import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { dependencies } from '../report/environment.js'

const BENCH = fileURLToPath(new URL('../../', import.meta.url))
const copies = new Map<string, string>()

export function isBuiltCheckout(checkout: string): boolean {
  return existsSync(join(checkout, 'packages/cache/dist/index.js'))
}

/** A compiled module of this benchmark. With a checkout, it is in a copy whose `@wrap` packages are that checkout's. */
export function moduleFor(checkout: string | undefined, path: string): string {
  if (checkout && !copies.has(checkout)) copies.set(checkout, copyBenchmark(checkout))
  return join(copies.get(checkout ?? '') ?? BENCH, 'dist', path)
}

/** Links do the work of a loader, which must not run in a process that is timed. */
function copyBenchmark(checkout: string): string {
  const copy = mkdtempSync(join(tmpdir(), 'wrap-bench-'))
  process.on('exit', () => rmSync(copy, { recursive: true }))
  for (const name of ['package.json', 'dist']) cpSync(join(BENCH, name), join(copy, name), { recursive: true })
  for (const name of dependencies()) {
    const link = join(copy, 'node_modules', name)
    const ours = /^@wrap\/(.*)/.exec(name)?.[1]
    mkdirSync(dirname(link), { recursive: true })
    symlinkSync(ours ? resolve(checkout, 'packages', ours) : join(BENCH, 'node_modules', name), link)
  }
  return copy
}

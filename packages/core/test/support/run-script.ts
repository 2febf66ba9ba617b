import { execFile } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'

async function runWith(flags, url, args) {
  const command = [...flags, '--expose-gc', '--import', 'tsx', fileURLToPath(url), ...args]
  const { stdout } = await promisify(execFile)(process.execPath, command, { timeout: 110_000 })
  return JSON.parse(stdout)
}

/** Runs a TypeScript file under tsx with `gc()` exposed, and returns the JSON it prints once it exits by itself. */
export function runScript(url, ...args) {
  return runWith([], url, args)
}

/** The same, in a process that ends if its heap passes so many megabytes. */
export function runInHeapOf(megabytes, url, ...args) {
  return runWith([`--max-old-space-size=${megabytes}`], url, args)
}

export const runInSmallHeap = (url, ...args) => runInHeapOf(128, url, ...args)

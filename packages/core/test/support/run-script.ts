import { execFile } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'

/** Runs a TypeScript file under tsx with `gc()` exposed, and returns the JSON it prints once it exits by itself. */
export async function runScript(url, ...args) {
  const command = ['--expose-gc', '--import', 'tsx', fileURLToPath(url), ...args]
  const { stdout } = await promisify(execFile)(process.execPath, command, { timeout: 25_000 })
  return JSON.parse(stdout)
}

import { execFile } from 'node:child_process'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const repository = fileURLToPath(new URL('../../../..', import.meta.url))
/** The workspace's own compiler. */
export const tsc = join(repository, 'node_modules/typescript/bin/tsc')

/** A user's shell has none of what pnpm and Vitest add, and `NODE_PATH` would let the workspace's packages leak in. */
const userEnvironment = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(NODE_PATH|NODE_ENV|FORCE_COLOR|VITEST.*)$/.test(name)),
)

/** Runs a program until it exits by itself. `failure` says how it ended, if not well. */
export function attempt([program, ...args], { env = {}, ...options } = {}) {
  const settings = { timeout: 25_000, maxBuffer: 1e8, env: { ...userEnvironment, NO_COLOR: '1', ...env }, ...options }
  return new Promise((resolve) => {
    execFile(program, args, settings, (error, stdout, stderr) => {
      resolve({ stdout, stderr, failure: error ? `ended with ${error.signal ?? error.code}` : undefined })
    })
  })
}

/** Returns what a program prints. If it fails, so does the test, with all of its output. */
export async function run(command, options) {
  const { stdout, stderr, failure } = await attempt(command, options)
  if (failure) throw new Error(`${command.join(' ')} ${failure}\n${stdout}${stderr}`)
  return stdout
}

import { execFileSync } from 'node:child_process'
import { existsSync, rmSync } from 'node:fs'
import { fileURLToPath } from 'node:url'

export const inBlog = (path: string): string => fileURLToPath(new URL(`../../blog/${path}`, import.meta.url))

function run(program: string, ...args: string[]): void {
  // Prisma's scripts would download an engine, which generating does not need.
  const env = { ...process.env, CHECKPOINT_DISABLE: '1', PRISMA_SCHEMA_ENGINE_BINARY: process.execPath }
  execFileSync(program, args, { cwd: inBlog('.'), env, encoding: 'utf8' })
}

/** Installs Prisma if that is due, and compiles the application. Its other packages are the benchmark's. */
export function buildBlog(): void {
  if (!existsSync(inBlog('node_modules/prisma')))
    run('npm', 'install', '--no-audit', '--no-fund', '--no-package-lock', '--ignore-scripts', '--legacy-peer-deps')
  // An application has one pg, and the adapter takes a pool from another for options.
  for (const name of ['pg', '@types/pg']) rmSync(inBlog(`node_modules/${name}`), { recursive: true, force: true })
  run(inBlog('node_modules/.bin/prisma'), 'generate', '--schema=schema.prisma')
  run(inBlog('../../../node_modules/.bin/tsc'))
}

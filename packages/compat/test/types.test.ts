import { spawnSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { expect, test } from 'vitest'

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url))

test.each([
  ['standard decorators', []],
  ['experimentalDecorators', ['--experimentalDecorators']],
])('every package’s test/types compiles with %s', (_, flags) => {
  const command = [path('../../../node_modules/typescript/bin/tsc'), '-p', path('types.tsconfig.json'), ...flags]
  const { stdout, status } = spawnSync(process.execPath, command, { encoding: 'utf8' })
  expect(stdout).toBe('')
  expect(status).toBe(0)
})

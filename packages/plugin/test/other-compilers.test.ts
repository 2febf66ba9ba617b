import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import wrap from '@wrap/plugin/vite'
import { resolveConfig } from 'vite'
import { expect, onTestFinished, test } from 'vitest'

test.each([
  ['standard decorators are compiled', false, expect.stringMatching(/^(?!.*@Memo).*Memo/s)],
  ['experimentalDecorators are left to it', true, undefined],
])('when another compiler has turned Vite’s off, %s', async (_, experimentalDecorators, expected) => {
  const root = mkdtempSync(join(tmpdir(), 'wrap-plugin-'))
  onTestFinished(() => rmSync(root, { recursive: true }))
  mkdirSync(join(root, 'src'))
  writeFileSync(join(root, 'base.json'), JSON.stringify({ compilerOptions: { experimentalDecorators } }))
  writeFileSync(join(root, 'tsconfig.json'), '{ /* Inherited. */ "extends": "./base.json" }')

  const [, decorators] = wrap()
  await resolveConfig({ root, configFile: false, esbuild: false, plugins: [decorators] }, 'serve')
  const result = await decorators.transform.handler('class Users { @Memo find(id) {} }', join(root, 'src/users.ts'))
  expect(result?.code).toEqual(expected)
})

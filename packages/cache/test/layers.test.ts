import { readdirSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'

/** Highest first, as in docs/internals/architecture.md. The linter finds circles of files, but not of folders. */
const LAYERS = 'nest redis decorators owners cache keyv remote memory engine scheduling keys values'.split(' ')

test('a folder imports only from those below it', () => {
  const source = new URL('../src/', import.meta.url)
  const files = readdirSync(source, { recursive: true }).filter((file) => /\/.*\.ts$/.test(file))
  const imports = files.flatMap((file) =>
    [...readFileSync(new URL(file, source), 'utf8').matchAll(/from '\.\.\/(\w+)\//g)].map(([, to]) => ({ file, to })),
  )
  expect(new Set(files.map((file) => file.split('/')[0]))).toEqual(new Set(LAYERS))
  expect(imports).not.toEqual([])
  expect(imports.filter(({ file, to }) => LAYERS.indexOf(to) < LAYERS.indexOf(file.split('/')[0]))).toEqual([])
})

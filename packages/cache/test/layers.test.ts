import { readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'

/** Highest first, as in docs/internals/architecture.md. The folders of one layer may import from each other. */
const LAYERS = [
  ['nest', 'redis'],
  ['api', 'decorators', 'calls', 'owners'],
  ['stores/redis', 'stores/keyv'],
  ['stores/remote', 'stores/memory'],
  ['engine/serve'],
  ['diagnostics'],
  ['engine/load'],
  ['engine/share'],
  ['engine/request'],
  ['engine/context'],
  ['engine'],
  ['keys', 'scheduling'],
  ['values'],
]

const source = new URL('../src/', import.meta.url)
const files = readdirSync(source, { recursive: true }).filter((file) => /\/.*\.ts$/.test(file))
const layerOf = (file) => LAYERS.findIndex((folders) => folders.some((folder) => file.startsWith(`${folder}/`)))

test('a folder imports only from those below it', () => {
  const imports = files.flatMap((file) =>
    [...readFileSync(new URL(file, source), 'utf8').matchAll(/from '(\..*)'/g)]
      .map(([, path]) => ({ file, to: join(dirname(file), path) }))
      .filter(({ to }) => to.includes('/')),
  )
  expect(files.filter((file) => layerOf(file) < 0)).toEqual([])
  expect(imports).not.toEqual([])
  expect(imports.filter(({ file, to }) => layerOf(to) < layerOf(file))).toEqual([])
})

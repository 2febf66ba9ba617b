import { gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { createFolder, esbuild } from './support/outside.ts'

// Just above their sizes, so that neither grows unnoticed. The goals are 12,000 and 22,000.
const MEMO_LIMIT_BYTES = 16_600
const CACHE_LIMIT_BYTES = 49_800

test.each([
  ['Memo', MEMO_LIMIT_BYTES, '@wrap/memo'],
  ['Cache', CACHE_LIMIT_BYTES, '@wrap/cache'],
])('a bundle of %s alone, minified and gzipped, is at most %i bytes', async (name, limit, from) => {
  const folder = createFolder(undefined, { 'entry.js': `export { ${name} } from '${from}'` })
  const bundle = await folder.run(...esbuild, 'entry.js', '--bundle', '--minify', '--format=esm', '--platform=browser')
  const { length } = gzipSync(bundle, { level: 9 })

  console.log(`${name}: ${length} bytes`)
  expect(length).toBeLessThanOrEqual(limit)
})

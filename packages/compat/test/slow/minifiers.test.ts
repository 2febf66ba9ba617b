import { describe, expect, test } from 'vitest'
import { shareOf } from '../../../cache/test/support/matrix.ts'
import { MINIFIED_OUTCOMES, OUTCOMES, REFUSED } from './support/outcomes.ts'
import { createFolder, esbuild, tool, tsconfig, typescript } from './support/outside.ts'

/** Methods whose parameters have the names that minifiers hand out, in each order: the likeliest to be mixed up. */
function confusableNames() {
  const names = [...'etnrsoiac', 'id', 'id2']
  const pairs = names.flatMap((first) => names.filter((name) => name !== first).map((second) => [first, second]))
  const checks = pairs.map(
    ([first, second]) => `'(${first}, ${second})'() {
      class Subject { @Memo(['${second}']) find(${first}, ${second}) { return [${first}, ${second}] } }
      const subject = new Subject()
      return keysOnSecond((...args) => subject.find(...args))
    }`,
  )
  return `
    import { Memo } from '@wrap/memo'
    import { keysOnSecond } from './bare-names.js'
    import { report } from './check.js'
    report({ ${checks.join(',')} })`
}

function expectRightOrRefused(outcomes) {
  expect(Object.keys(outcomes)).toHaveLength(110)
  expect(Object.entries(outcomes).filter(([, outcome]) => outcome !== 'ok' && !REFUSED.test(outcome))).toEqual([])
}

const terser = [process.execPath, tool('.bin/terser'), '--module', '--compress', 'passes=2', '--mangle']
const minifiers = {
  esbuild: (input, output) => [...esbuild, input, '--minify', `--outfile=${output}`],
  'esbuild --keep-names': (input, output) => [...esbuild, input, '--minify', '--keep-names', `--outfile=${output}`],
  terser: (input, output) => [...terser, '--output', output, '--', input],
}

const BUNDLINGS = {
  '@wrap in the bundle': [],
  '@wrap external and unminified': ['--packages=external'],
}

describe.each(Object.entries(BUNDLINGS))('%s', (name, bundling) => {
  describe.each(shareOf(Object.entries(minifiers), name, Object.keys(BUNDLINGS)))('%s', (_, minify) => {
    async function outcomesOf(entry) {
      const folder = createFolder('project', { 'src/confusable.ts': confusableNames() })
      await folder.run(...esbuild, `src/${entry}.ts`, '--bundle', '--format=esm', ...bundling, '--outfile=bundle.js')
      await folder.run(...minify('bundle.js', 'minified.js'))
      return JSON.parse(await folder.run(process.execPath, 'minified.js'))
    }

    test('positions, functions and params work, and bare names are refused', async () => {
      expect(await outcomesOf('main')).toEqual(MINIFIED_OUTCOMES)
    })

    test('#private methods work', async () => {
      expect(await outcomesOf('standard')).toEqual(OUTCOMES.standard)
    })

    test('no name is bound to the wrong parameter', async () => {
      expectRightOrRefused(await outcomesOf('confusable'))
    })
  })
})

const TSC_OPTIONS = {
  'helpers from an unminified tslib': { importHelpers: true },
  experimentalDecorators: { experimentalDecorators: true },
}

describe.each(Object.entries(TSC_OPTIONS))('tsc with %s', (name, options) => {
  const chosen = shareOf(Object.entries(minifiers), name, Object.keys(TSC_OPTIONS))
  test.each(chosen)('then %s: no name is bound to the wrong parameter', async (_, minify) => {
    const folder = createFolder('project', {
      'src/confusable.ts': confusableNames(),
      'tsconfig.json': tsconfig(['confusable'], { ...options, noImplicitAny: false }),
    })
    await folder.run(...typescript('7'))
    await folder.run(...minify('out/confusable.js', 'out/minified.js'))
    expectRightOrRefused(JSON.parse(await folder.run(process.execPath, 'out/minified.js')))
  })
})

test('renamed without removing white space, and with @wrap external, no name is bound to the wrong parameter', async () => {
  const folder = createFolder('project', { 'src/confusable.ts': confusableNames() })
  const flags = ['--bundle', '--format=esm', '--packages=external', '--minify-identifiers', '--outfile=bundle.js']
  await folder.run(...esbuild, 'src/confusable.ts', ...flags)
  expectRightOrRefused(JSON.parse(await folder.run(process.execPath, 'bundle.js')))
})

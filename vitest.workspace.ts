import { fileURLToPath } from 'node:url'
import { configDefaults, defineConfig } from 'vitest/config'
import { BaseSequencer, type TestSpecification } from 'vitest/node'
import { isFullMatrix } from './packages/cache/test/support/matrix.js'

const path = (relative: string) => fileURLToPath(new URL(relative, import.meta.url))

const project = (name: string, slow: boolean) => ({
  // Node cannot run decorators, so esbuild has to compile them.
  esbuild: { target: 'es2022' },
  test: {
    name,
    include: [`packages/${name}/test/${slow ? 'slow/' : ''}**/*.test.ts`],
    exclude: [...configDefaults.exclude, ...(slow ? [] : ['packages/*/test/slow/**'])],
    globalSetup: slow && name === 'compat' ? ['packages/compat/test/slow/support/set-up.ts'] : [],
    // Tests run the built packages as Node loads them, not a transformed copy.
    server: { deps: { external: [/packages\/\w+\/dist\//] } },
    testTimeout: slow ? 300_000 : 120_000,
    hookTimeout: slow ? 300_000 : 120_000,
  },
})

/** What depends most on the client's version. */
const ALWAYS_UNDER_KEYV_6 = '{behaviour-on-keyv,client-options,redis,sentinel,stored-format}'

/** The cache package has Keyv 5 and its adapter. This runs tests of stores again, with the 6 that compat has. */
function withKeyv6(base: ReturnType<typeof project>) {
  const alias = ['keyv', '@keyv/redis'].map((name) => ({
    find: new RegExp(`^${name}$`),
    replacement: path(`packages/compat/node_modules/${name}/dist/index.mjs`),
  }))
  const test = {
    ...base.test,
    name: 'cache, Keyv 6',
    include: [`packages/cache/test/**/${isFullMatrix ? '*' : ALWAYS_UNDER_KEYV_6}.store.test.ts`],
    exclude: configDefaults.exclude,
    execArgv: ['--import', path('packages/cache/test/support/keyv-6.js')],
  }
  return { ...base, resolve: { alias }, test }
}

/** Vitest takes a small file for a quick one. These run a whole suite on one store after another, and must not start last. */
const LONGEST = /\/(behaviour-on-\w+|cluster|postgres)(\.store)?\.test\.ts$/

class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    const rank = ({ moduleId }: TestSpecification) => (LONGEST.test(moduleId) ? 0 : 1)
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b))
  }
}

// `pnpm test:slow` passes `--mode slow`, and runs what `pnpm test` leaves out: each package's test/slow.
export default defineConfig(({ mode }) => {
  const slow = mode === 'slow'
  const projects = ['core', 'memo', 'cache', 'plugin', 'pg', 'examples', 'compat', 'bench'].map((name) =>
    project(name, slow),
  )
  return {
    test: {
      projects: slow ? [...projects, withKeyv6(project('cache', slow))] : projects,
      // Many tests wait for servers, so that more workers than cores pay off.
      maxWorkers: 4,
      sequence: { sequencer: LongestFirst },
      globalSetup: 'packages/cache/test/support/announce-skips.ts',
    },
  }
})

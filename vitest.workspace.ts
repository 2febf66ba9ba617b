import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'

const path = (relative: string) => fileURLToPath(new URL(relative, import.meta.url))

const project = (name: string) => ({
  // Node cannot run decorators, so esbuild has to compile them.
  esbuild: { target: 'es2022' },
  test: {
    name,
    include: [`packages/${name}/test/**/*.test.ts`],
    // Tests run the built packages as Node loads them, not a transformed copy.
    server: { deps: { external: [/packages\/\w+\/dist\//] } },
    testTimeout: 30_000,
    hookTimeout: 30_000,
  },
})

/** The cache package has Keyv 5 and its adapter. This runs its tests of stores again, with the 6 that compat has. */
function withKeyv6(base: ReturnType<typeof project>) {
  const alias = ['keyv', '@keyv/redis'].map((name) => ({
    find: new RegExp(`^${name}$`),
    replacement: path(`packages/compat/node_modules/${name}/dist/index.mjs`),
  }))
  const test = {
    ...base.test,
    name: 'cache, Keyv 6',
    include: base.test.include.map((pattern) => pattern.replace('*.test.ts', '*.store.test.ts')),
    execArgv: ['--import', path('packages/cache/test/support/keyv-6.js')],
  }
  return { ...base, resolve: { alias }, test }
}

export default defineConfig({
  test: {
    projects: [...['core', 'memo', 'cache', 'examples', 'compat'].map(project), withKeyv6(project('cache'))],
    // Most of the time goes on waiting for servers, so more workers than cores pay off.
    maxWorkers: 4,
    globalSetup: 'packages/cache/test/support/announce-skips.ts',
  },
})

import { defineConfig } from 'vitest/config'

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

export default defineConfig({
  test: { projects: ['core', 'memo', 'cache', 'examples', 'compat'].map(project) },
})

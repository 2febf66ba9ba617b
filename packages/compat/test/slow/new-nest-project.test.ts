import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { isFullMatrix } from '../../../cache/test/support/matrix.ts'
import { createFolder, nodes, snapshotRepository, tarballs } from './support/outside.ts'

/** Not under the tools, which have an older Nest and Jest. */
const empty = mkdtempSync(join(tmpdir(), 'wrap-nest-'))
afterAll(() => rmSync(empty, { recursive: true }))

const INSTALL = ['npm', 'install', '--no-audit', '--no-fund', '--prefer-offline']
const JEST = ['node_modules/jest/bin/jest.js', '--json', '--cacheDirectory=cache']

/** With the settings that `nest new` writes, less those for linting and the command line. */
function createProject(nest, devDependencies) {
  const nestPackages = ['common', 'core', 'testing'].map((name) => [`@nestjs/${name}`, nest])
  const files = {
    'package.json': {
      dependencies: { ...Object.fromEntries(nestPackages), 'reflect-metadata': '0.2.2', rxjs: '7.8.2' },
      devDependencies: { '@types/jest': '30', '@types/node': '24', jest: '30', 'ts-jest': '29', ...devDependencies },
      jest: {
        moduleFileExtensions: ['js', 'json', 'ts'],
        rootDir: 'src',
        testRegex: '.*\\.spec\\.ts$',
        transform: { '^.+\\.(t|j)s$': 'ts-jest' },
        collectCoverageFrom: ['**/*.(t|j)s'],
        coverageDirectory: '../coverage',
        testEnvironment: 'node',
      },
    },
    'tsconfig.json': {
      compilerOptions: {
        module: 'nodenext',
        moduleResolution: 'nodenext',
        isolatedModules: true,
        declaration: true,
        emitDecoratorMetadata: true,
        experimentalDecorators: true,
        target: 'ES2023',
        types: ['node', 'jest'],
        sourceMap: true,
        rootDir: '.',
        outDir: 'dist',
        skipLibCheck: true,
        strict: true,
      },
    },
  }
  return createFolder('new-nest', files, empty)
}

async function expectTestsToPass(folder, ...command) {
  // A table of coverage may stand beside the report.
  const [report] = (await folder.run(...command)).match(/^\{.*/m)
  expect(JSON.parse(report)).toMatchObject({ numPassedTests: 3, numTotalTests: 3 })
}

describe('a new Nest 11 project, with @wrap from tarballs', () => {
  const folder = createProject('11', { typescript: '5.9', '@swc/core': '1', 'unplugin-swc': '2', vitest: '4' })
  beforeAll(() => folder.run(...INSTALL, tarballs.core, tarballs.cache, tarballs.plugin))

  test('compiles', () => folder.run(nodes[20], 'node_modules/typescript/bin/tsc', '--noEmit'))

  test.runIf(isFullMatrix)('passes under Jest', () => expectTestsToPass(folder, nodes[20], ...JEST))

  test('passes under Jest with coverage', () => expectTestsToPass(folder, nodes[20], ...JEST, '--coverage'))

  test.each(['wrap(), swc.vite()', 'swc.vite(), wrap()'])('passes under Vitest with the plugins [%s]', (plugins) => {
    folder.write(
      'vitest.config.mts',
      `import wrap from '@wrap/plugin/vite'
      import swc from 'unplugin-swc'
      export default { plugins: [${plugins}], test: { globals: true } }`,
    )
    return expectTestsToPass(folder, nodes[20], 'node_modules/vitest/vitest.mjs', 'run', '--reporter=json')
  })
})

test.runIf(isFullMatrix)('a new Nest 11 project, with @wrap from git, passes under Jest', async () => {
  const folder = createProject('11', { typescript: '5.9' })
  await folder.run(...INSTALL, await snapshotRepository(empty))
  await expectTestsToPass(folder, nodes[20], ...JEST)
})

// Nest 12 has only ES modules. Its test script has this flag, with which Jest requires them on Node 24.
test.runIf(isFullMatrix)('a new Nest 12 project, with @wrap from tarballs, passes under Jest', async () => {
  const folder = createProject('12', { typescript: '6' })
  await folder.run(...INSTALL, tarballs.core, tarballs.cache)
  await expectTestsToPass(folder, nodes[24], '--experimental-vm-modules', ...JEST, '--coverage')
})

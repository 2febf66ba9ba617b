import { createRequire } from 'node:module'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { program, startPostgres } from '../../../cache/test/support/postgres.ts'
import { AS_TESTS, OUTCOMES } from './support/outcomes.ts'
import { createFolder, nodes, project, tool, tsconfig, typescript } from './support/outside.ts'

/** As Nest 10 generates them. With these, TypeScript 5 resolves modules by `node10`. */
const NEST_OPTIONS = {
  module: 'CommonJS',
  target: 'ES2021',
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
  skipLibCheck: true,
}

test('a Nest 10 project compiles, and serves from its injector’s cache', async () => {
  const folder = createFolder('nest', { 'package.json': {}, 'tsconfig.json': tsconfig(['main'], NEST_OPTIONS) })
  await folder.run(...typescript('5.9'))

  expect(JSON.parse(await folder.run(nodes[20], 'out/main.js'))).toEqual({
    results: ['user 7, load 1', 'user 7, load 1'],
    hits: 1,
    role: 'admin',
    types: ['Number'],
    hasMissing: false,
    redis: 'function',
  })
})

const WITH_MODULE = { result: 'user 7, load 1', hits: 1, hasContainer: false }

test('a Nest 10 project compiles with WrapModule, and runs', async () => {
  const folder = createFolder('nest', {
    'package.json': {},
    'tsconfig.json': tsconfig(['with-module'], NEST_OPTIONS),
    'run.js': "require('./out/with-module.js').startAndClose().then(JSON.stringify).then(console.log)",
  })
  await folder.run(...typescript('5.9'))

  for (const node of Object.values(nodes)) expect(JSON.parse(await folder.run(node, 'run.js'))).toEqual(WITH_MODULE)
})

test('a Nest 10 project makes a tracked pool as it loads, and ends by itself once it is closed', async () => {
  const postgres = await startPostgres()
  onTestFinished(postgres.dispose)
  const options = { ...NEST_OPTIONS, types: ['node'], esModuleInterop: true }
  const folder = createFolder('nest', { 'package.json': {}, 'tsconfig.json': tsconfig(['with-tracker'], options) })
  const { setupSql } = createRequire(join(project, 'package.json'))('@wrap/pg')
  folder.write(
    'setup.sql',
    `CREATE TABLE notes (id int PRIMARY KEY, text text); INSERT INTO notes VALUES (1, 'old'); ${setupSql()}`,
  )
  await folder.run(program('psql'), '--no-psqlrc', '--quiet', '--file=setup.sql', postgres.url)
  await folder.run(...typescript('5.9'))

  expect(await folder.run(nodes[20], 'out/with-tracker.js', postgres.url)).toBe('old,new,new 1\n')
})

/** Runs tests on a fixture, and returns how many passed. */
async function runJest(fixture, tests, settings) {
  const folder = createFolder(fixture, {
    'package.json': {},
    // The fixture's imports end in .js, which a CommonJS project's do not.
    'jest.config.json': { ...settings, preset: 'ts-jest', moduleNameMapper: { '^(\\./.*)\\.js$': '$1' } },
    'tsconfig.json': { compilerOptions: NEST_OPTIONS },
    'all.test.ts': `import { test } from '@jest/globals'\n${tests}`,
  })
  return JSON.parse(await folder.run(nodes[20], tool('.bin/jest'), '--json', '--cacheDirectory=cache')).numPassedTests
}

test('Jest runs every decorator, instrumented for coverage', async () => {
  const coverage = { collectCoverage: true, coverageReporters: ['json'] }
  expect(await runJest('project', AS_TESTS, coverage)).toBe(Object.keys(OUTCOMES.main).length)
})

test('Jest runs one application with WrapModule after another', async () => {
  const tests = `
    import { expect } from '@jest/globals'
    import { startAndClose } from './src/with-module'
    test.each([1, 2])('%i', async () => expect(await startAndClose()).toEqual(${JSON.stringify(WITH_MODULE)}))`
  expect(await runJest('nest', tests)).toBe(2)
})

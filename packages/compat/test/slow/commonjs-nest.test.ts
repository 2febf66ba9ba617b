import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { repository } from '../support/run.ts'
import { AS_TESTS, OUTCOMES } from './support/outcomes.ts'
import { createFolder, nodes, tool, tsconfig, typescript } from './support/outside.ts'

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

test('Jest runs every decorator with the settings in the docs', async () => {
  const [, settings] = readFileSync(join(repository, 'docs/build-tools.md'), 'utf8').match(
    /## Jest.*?```json\n(.*?)```/s,
  )
  const folder = createFolder('project', {
    'package.json': {},
    // The fixture's imports end in .js, which a CommonJS project's do not.
    'jest.config.json': { ...JSON.parse(settings), moduleNameMapper: { '^(\\./.*)\\.js$': '$1' } },
    'tsconfig.json': { compilerOptions: NEST_OPTIONS },
    'all.test.ts': `import { test } from '@jest/globals'\n${AS_TESTS}`,
  })
  const report = JSON.parse(await folder.run(nodes[20], tool('.bin/jest'), '--json', '--cacheDirectory=cache'))
  expect(report.numPassedTests).toBe(Object.keys(OUTCOMES.main).length)
})

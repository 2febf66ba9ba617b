import { beforeAll, expect, test } from 'vitest'
import { createFolder, nodes, tsconfig, typescript, WITHOUT_REQUIRE_OF_ESM } from './support/outside.ts'

const OPTIONS = { module: 'Node16', experimentalDecorators: true, skipLibCheck: true, types: ['node'] }
const folder = createFolder('both-builds', {
  'tsconfig.json': { ...tsconfig([], OPTIONS), files: ['src/main.mts'] },
})
beforeAll(() => folder.run(...typescript('5.4')))

const AS_ONE = {
  loads: [1, 1, 2],
  hits: 1,
  hasInjectedCache: true,
  memoized: [1, 1, 2],
  instances: [true, true, true],
  strangers: [false, false, false],
}

test.each([20, 24])('Node %i gives import and require the same copy', async (version) => {
  expect(JSON.parse(await folder.run(nodes[version], 'out/main.mjs'))).toEqual({ ...AS_ONE, copies: 1 })
})

test('the CommonJS builds act as one with the ES modules', async () => {
  expect(JSON.parse(await folder.run(...WITHOUT_REQUIRE_OF_ESM, 'out/main.mjs'))).toEqual({ ...AS_ONE, copies: 2 })
})

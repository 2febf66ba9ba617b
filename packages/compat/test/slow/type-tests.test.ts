import { cpSync, existsSync } from 'node:fs'
import { join } from 'node:path'
import { test } from 'vitest'
import { inFullMatrix, shareOf } from '../../../cache/test/support/matrix.ts'
import { repository } from '../support/run.ts'
import { createFolder, TYPESCRIPTS, tsconfig, typescript } from './support/outside.ts'

const compilerOptions = { target: 'ES2022', module: 'NodeNext', types: ['node'], strict: true, skipLibCheck: true }
const folder = createFolder(undefined, { 'tsconfig.json': { compilerOptions } })
for (const name of ['core', 'memo', 'cache']) {
  const tests = join(repository, 'packages', name, 'test/types')
  if (existsSync(tests)) cpSync(tests, join(folder.path, name), { recursive: true })
}

// Under 5.4, expectTypeOf rejects a callback's parameter that has the right type. The fixture covers that version.
const versions = ['5.9', ...inFullMatrix('6'), '7']
const MODES = [false, true]

test.each(MODES.flatMap((mode) => shareOf(versions, mode, MODES).map((version) => [version, mode])))(
  'every package’s test/types compiles with TypeScript %s, experimentalDecorators %s',
  (version, experimental) =>
    folder.run(...typescript(version), '--noEmit', '--experimentalDecorators', `${experimental}`),
)

test.each(TYPESCRIPTS)('TypeScript %s can declare a library’s exports that have inferred types', (version) =>
  createFolder('project', { 'tsconfig.json': tsconfig(['library']) }).run(...typescript(version)),
)

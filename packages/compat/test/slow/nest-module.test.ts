import { mkdtempSync, readdirSync, rmSync } from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, expect, test } from 'vitest'
import { describeWrapModule } from '../../../cache/test/nest/suite.ts'
import { inFullMatrix } from '../../../cache/test/support/matrix.ts'
import { attempt, repository, tsc } from '../support/run.ts'
import { createFolder, tarballs } from './support/outside.ts'

/** Each has an install of its own, since the packages of one Nest must find each other by their plain names. */
const VERSIONS = [
  ...inFullMatrix({ version: '10.4.22' }),
  { version: '11.2.14', microservices: '11.2.12', 'platform-fastify': '11.2.8' },
]
const PACKAGES = ['common', 'core', 'microservices', 'platform-express', 'platform-fastify', 'testing']

const parent = mkdtempSync(join(tmpdir(), 'wrap-nest-'))
afterAll(() => rmSync(parent, { recursive: true }))

for (const { version, ...exceptions } of VERSIONS) {
  const folder = createFolder(undefined, { 'package.json': { private: true } }, parent)
  const nest = [
    ...PACKAGES.map((name) => `@nestjs/${name}@${exceptions[name] ?? version}`),
    'reflect-metadata@0.2.2',
    'rxjs@7.8.2',
  ]
  await folder.run(
    'npm',
    'install',
    '--no-audit',
    '--no-fund',
    '--ignore-scripts',
    tarballs.core,
    tarballs.cache,
    ...nest,
  )
  describeWrapModule(createRequire(join(folder.path, 'package.json')))
}

test('the module compiles against Nest’s own types, as it does against those that the build declares', async () => {
  const source = join(repository, 'packages/cache/src/nest')
  const folder = createFolder(undefined, {
    'tsconfig.json': {
      extends: join(repository, 'tsconfig.base.json'),
      compilerOptions: { noEmit: true, rootDir: repository, typeRoots: [join(repository, 'node_modules/@types')] },
      include: readdirSync(source).flatMap((file) => (file.endsWith('.d.ts') ? [] : join(source, file))),
    },
  })
  expect(await attempt([process.execPath, tsc], { cwd: folder.path, timeout: 120_000 })).toEqual({
    stdout: '',
    stderr: '',
    failure: undefined,
  })
})

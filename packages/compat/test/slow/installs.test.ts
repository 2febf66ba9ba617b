import { mkdtempSync, readdirSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, describe, expect, onTestFinished, test } from 'vitest'
import { inFullMatrix, shareOf } from '../../../cache/test/support/matrix.ts'
import { program, startPostgres } from '../../../cache/test/support/postgres.ts'
import { run } from '../support/run.ts'
import {
  createFolder,
  nodes,
  snapshotRepository,
  tarballs,
  tool,
  tsconfig,
  typescript,
  WITHOUT_REQUIRE_OF_ESM,
} from './support/outside.ts'

/** Not under the tools, whose packages would stand in for a dependency that a manifest forgot. */
const empty = mkdtempSync(join(tmpdir(), 'wrap-installs-'))
afterAll(() => rmSync(empty, { recursive: true }))

const installers = {
  npm: ['npm', 'install', '--no-audit', '--no-fund'],
  pnpm: [tool('.bin/pnpm'), 'add'],
}

async function install(installer, sources) {
  const folder = createFolder('install', { 'package.json': { private: true } }, empty)
  await folder.run(...installers[installer], ...sources)
  return folder
}

/** Compiles each package's example twice, so that one build loads it by `import` and the other by `require`. */
async function expectExamplesToRun(folder, names, ...args) {
  folder.write('tsconfig.json', tsconfig(names, { module: 'Node16' }))
  for (const type of ['module', 'commonjs']) {
    folder.write('package.json', { type })
    await folder.run(...typescript('7'))
    for (const node of [[nodes[20]], [nodes[24]], WITHOUT_REQUIRE_OF_ESM]) {
      for (const name of names) expect(await folder.run(...node, `out/${name}.js`, ...args)).toBe(`${name} works\n`)
    }
  }
}

function installedIn({ path }) {
  const paths = readdirSync(join(path, 'node_modules'), { recursive: true }).map((file) => `node_modules/${file}`)
  const names = paths.flatMap((file) => file.match(/node_modules\/((?:@[^/]+\/)?[^/.]+)\/package.json$/)?.[1] ?? [])
  return [...new Set(names)].sort()
}

describe.each(Object.keys(installers))('%s installs the tarballs', (installer) => {
  const choices = [
    [['core'], ['@wrap/core']],
    [
      ['core', 'memo'],
      ['@wrap/core', '@wrap/memo'],
    ],
    [
      ['core', 'cache'],
      ['@noble/hashes', '@wrap/cache', '@wrap/core'],
    ],
  ]
  test.each(shareOf(choices, installer, Object.keys(installers)))(
    'of %j, and nothing but %j',
    async (names, packages) => {
      const folder = await install(
        installer,
        names.map((name) => tarballs[name]),
      )
      expect(installedIn(folder)).toEqual(packages)
      await expectExamplesToRun(folder, names)
    },
  )
})

test('npm installs the repository from git, and no build tool with it', async () => {
  const folder = await install('npm', [await snapshotRepository(empty)])
  expect(installedIn(folder)).toEqual(['@noble/hashes', '@wrap/cache', '@wrap/core', '@wrap/memo', 'wrap'])
  await expectExamplesToRun(folder, ['core', 'memo', 'cache'])
})

test.each(Object.keys(installers))(
  '%s installs the plugin with all that it needs, and no bundler',
  async (installer) => {
    const flags = installer === 'pnpm' ? ['--allow-build=esbuild'] : []
    const folder = await install(installer, [...flags, tarballs.plugin])
    expect(installedIn(folder).filter((name) => /^(@wrap|@rspack|vite$|rollup$|webpack$)/.test(name))).toEqual([
      '@wrap/plugin',
    ])
    // As a CommonJS configuration loads it. Its types need no bundler's either.
    folder.write('tsconfig.json', tsconfig(['plugin'], { module: 'Node16' }))
    await folder.run(...typescript('7'))
    for (const node of Object.values(nodes)) expect(await folder.run(node, 'out/plugin.js')).toBe('plugin works\n')
  },
)

test.each(['npm', ...inFullMatrix('pnpm')])('%s installs @wrap/pg with its command', async (installer) => {
  const postgres = await startPostgres()
  onTestFinished(postgres.dispose)
  const folder = await install(installer, [tarballs.core, tarballs.cache, tarballs.pg, 'pg'])
  folder.write('setup.sql', `CREATE TABLE visits ();\n${await folder.run('node_modules/.bin/wrap-pg', 'setup')}`)
  await folder.run(program('psql'), '--set=ON_ERROR_STOP=1', '--file=setup.sql', postgres.url)
  await expectExamplesToRun(folder, ['pg'], postgres.url)
})

describe.each(Object.entries(tarballs))('the tarball of %s', (_, tarball) => {
  const check = (name, ...flags) =>
    run([process.execPath, tool(`.bin/${name}`), tarball, ...flags], { timeout: 120_000 })

  test('passes publint', () => check('publint', '--strict'))

  test('passes are-the-types-wrong', () => check('attw', '--no-definitely-typed'))
})

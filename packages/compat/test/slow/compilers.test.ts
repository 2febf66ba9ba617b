import { describe, expect, test } from 'vitest'
import { shareOf } from '../../../cache/test/support/matrix.ts'
import { OUTCOMES } from './support/outcomes.ts'
import { createFolder, esbuild, nodes, TYPESCRIPTS, tool, tsconfig, typescript } from './support/outside.ts'

const SWC = `
  import { transformFileSync } from '@swc/core'
  import { mkdirSync, writeFileSync } from 'node:fs'
  mkdirSync('out')
  for (const file of process.argv.slice(2)) {
    writeFileSync(file.replace('src', 'out').replace('.ts', '.js'), transformFileSync(file).code)
  }`
const SHARED = ['check', 'custom-decorators', 'every-decorator', 'bare-names', 'main']

/** Each compiles `sources` into `out`. */
const compilers = {
  ...Object.fromEntries(
    TYPESCRIPTS.map((version) => [`TypeScript ${version}`, (folder) => folder.run(...typescript(version))]),
  ),
  esbuild: (folder, sources) => folder.run(...esbuild, ...sources, '--outdir=out'),
  'esbuild, bundled': (folder, sources) =>
    folder.run(...esbuild, ...sources, '--outdir=out', '--bundle', '--format=esm', '--platform=node'),
  SWC(folder, sources, experimental) {
    const transform = experimental
      ? { legacyDecorator: true, decoratorMetadata: true }
      : { decoratorVersion: '2023-11' }
    folder.write('.swcrc', { jsc: { target: 'es2022', parser: { syntax: 'typescript', decorators: true }, transform } })
    folder.write('swc.js', SWC)
    return folder.run(process.execPath, 'swc.js', ...sources)
  },
  Babel(folder, sources, experimental) {
    folder.write('babel.config.json', {
      presets: ['@babel/preset-typescript'],
      plugins: [['@babel/plugin-proposal-decorators', { version: experimental ? 'legacy' : '2023-11' }]],
    })
    return folder.run(nodes[24], tool('.bin/babel'), ...sources, '--extensions', '.ts', '--out-dir', 'out')
  },
}

async function expectToPass(folder, mode, argumentsFor) {
  for (const [version, node] of Object.entries(nodes)) {
    for (const entry of ['main', mode]) {
      const outcomes = JSON.parse(await folder.run(node, ...argumentsFor(entry)))
      expect(outcomes, `${entry} on Node ${version}`).toEqual(OUTCOMES[entry])
    }
  }
}

const MODES = ['standard', 'experimental']

describe.each(MODES)('%s decorators', (mode) => {
  const experimental = mode === 'experimental'
  const files = [...SHARED, mode]
  const sources = files.map((name) => `src/${name}.ts`)
  const createProject = (options, type = 'module') =>
    createFolder('project', {
      'package.json': { type },
      'tsconfig.json': tsconfig(files, {
        experimentalDecorators: experimental,
        emitDecoratorMetadata: experimental,
        ...options,
      }),
    })
  const compiled = (entry) => [`out/${entry}.js`]

  test.each(shareOf(Object.entries(compilers), mode, MODES))('%s', async (_, compile) => {
    const folder = createProject()
    await compile(folder, sources, experimental)
    await expectToPass(folder, mode, compiled)
  })

  test('tsx', () => expectToPass(createProject(), mode, (entry) => ['--import', 'tsx', `src/${entry}.ts`]))

  test.each(
    shareOf(
      [
        ['7', { module: 'NodeNext' }],
        ['5.4', { module: 'CommonJS', moduleResolution: 'node10', target: 'ES2021' }],
      ],
      mode,
      MODES,
    ),
  )('TypeScript %s, to CommonJS with %j', async (version, options) => {
    const folder = createProject(options, 'commonjs')
    await folder.run(...typescript(version))
    await expectToPass(folder, mode, compiled)
  })
})

import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { shareOf } from '../../../cache/test/support/matrix.ts'
import { REFUSED } from './support/outcomes.ts'
import { createFolder, nodes, tsconfig, typescript } from './support/outside.ts'
import { createPluginProject, MODES, outcomesWithPlugin } from './support/plugin-project.ts'

const swcOptions = (mode) =>
  JSON.stringify({
    jsc: {
      target: 'es2022',
      parser: { syntax: 'typescript', tsx: true, decorators: true },
      transform:
        mode === 'standard' ? { decoratorVersion: '2023-11' } : { legacyDecorator: true, decoratorMetadata: true },
    },
  })

const vite = (from) => `
  import wrap from '@wrap/plugin/vite'
  import { build } from '${from}'
  const rollupOptions = { input: 'src/entry.ts', output: { entryFileNames: 'bundle.js' } }
  await build({ plugins: [wrap()], build: { outDir: 'out', sourcemap: true, rollupOptions } })`

// The plugin comes last in the list, and still has to go first.
const rollup = (compiler, options) => `
  import compile from '${compiler}'
  import resolve from '@rollup/plugin-node-resolve'
  import terser from '@rollup/plugin-terser'
  import wrap from '@wrap/plugin/rollup'
  import { rollup } from 'rollup'
  const plugins = [compile(${options}), resolve({ extensions: ['.js', '.ts', '.tsx'] }), terser(), wrap()]
  const bundle = await rollup({ input: 'src/entry.ts', external: /^@wrap/, plugins })
  await bundle.write({ file: 'out/bundle.js', sourcemap: true })`

const WEBPACK_LIKE = [
  ['webpack', 'webpack'],
  ['rspack', '@rspack/core'],
]

const webpackLike = (name, from, rules, entry = './src/entry.ts') => `
  import bundler from '${from}'
  import wrap from '@wrap/plugin/${name}'
  const config = {
    mode: 'production',
    target: 'node20',
    devtool: 'source-map',
    entry: '${entry}',
    externals: /^@wrap/,
    externalsType: 'node-commonjs',
    output: { path: process.cwd() + '/out', filename: 'bundle.cjs' },
    resolve: { extensionAlias: { '.js': ['.ts', '.tsx', '.js'] } },
    module: { rules: [${rules}] },
    plugins: [wrap()],
  }
  bundler(config, (error, stats) => {
    if (error || stats.hasErrors()) throw error ?? new Error(stats.toString('errors-only'))
  })`

const esbuild = (options) => `
  import wrap from '@wrap/plugin/esbuild'
  import { build } from 'esbuild'
  const output = { bundle: true, minify: true, sourcemap: true, target: 'es2022', format: 'esm', outfile: 'out/bundle.js' }
  await build({ ...output, plugins: [wrap()], ...${options} })`

const OUR_SCRIPTS = "test: /\\.[jt]sx?$/, include: process.cwd() + '/src'"

/**
 * For a decorator mode, each gives a program that makes a minified bundle with its source map. Vite and esbuild put
 * @wrap in it, and the others leave it out.
 */
const builds = {
  'Vite 8': () => vite('vite'),
  'Vite 7': () => vite('vite-7'),
  esbuild: () => esbuild("{ entryPoints: ['src/entry.ts'] }"),
  'Rollup and its TypeScript plugin': () =>
    rollup('@rollup/plugin-typescript', '{ noEmitOnError: true, include: /src\\/[^/]+$/ }'),
  'Rollup and SWC': (mode) => rollup('@rollup/plugin-swc', `{ include: 'src/*', swc: ${swcOptions(mode)} }`),
  // It checks the types of what the plugin hands it.
  'webpack and ts-loader': () => webpackLike('webpack', 'webpack', `{ ${OUR_SCRIPTS}, loader: 'ts-loader' }`),
  'Rspack and its SWC': (mode) =>
    webpackLike(
      'rspack',
      '@rspack/core',
      `{ ${OUR_SCRIPTS}, loader: 'builtin:swc-loader', options: ${swcOptions(mode)} }`,
    ),
}

const bundleIn = ({ path }) => ['out/bundle.js', 'out/bundle.cjs'].map((name) => join(path, name)).find(existsSync)

async function buildAndRun(folder, program) {
  folder.write('build.js', program)
  await folder.run(nodes[20], 'build.js')
  return folder.run(nodes[20], '--enable-source-maps', bundleIn(folder))
}

describe.each(MODES)('%s decorators', (mode) => {
  test.each(shareOf(Object.entries(builds), mode, MODES))(
    '%s: bare names work minified, and the source map is right',
    async (_, build) => {
      const folder = createPluginProject(mode)
      expect(JSON.parse(await buildAndRun(folder, build(mode)))).toEqual(outcomesWithPlugin(mode))
      // The minifier has done its work: the names are left only in strings.
      expect(readFileSync(bundleIn(folder), 'utf8')).not.toMatch(/\(trace, ?user\) ?\{/)
    },
  )
})

test('esbuild over the output of tsc: bare names work minified, and the source map leads to the TypeScript', async () => {
  const folder = createPluginProject('experimental')
  await folder.run(...typescript('7'), '--outDir', 'compiled')
  const outcomes = JSON.parse(await buildAndRun(folder, esbuild("{ entryPoints: ['compiled/entry.js'] }")))
  // In compiled code, `runs2` may be a bundler's name.
  const numbered = { 'names that a build hands out': expect.stringMatching(REFUSED) }
  expect(outcomes).toEqual({ ...outcomesWithPlugin('experimental'), ...numbered })
})

test.each(WEBPACK_LIKE)(
  '%s in watch mode, with ts-loader, builds what was saved, with its names',
  async (name, from) => {
    const source = (version) => `
    import { Memo } from '@wrap/memo'
    class Users { @Memo(['user']) find(trace: number, user: number) { return '${version} ' + trace } }
    const users = new Users()
    console.log(users.find(1, 7), users.find(2, 7))`
    const folder = createFolder('install', {
      'tsconfig.json': tsconfig(['entry'], { declaration: false, skipLibCheck: true, sourceMap: true }),
      'src/entry.ts': source('first'),
    })
    const build = webpackLike(name, from, `{ ${OUR_SCRIPTS}, loader: 'ts-loader' }`)
    const watch = `${build.slice(0, build.indexOf('bundler(config'))}
    import { writeFileSync } from 'node:fs'
    const saves = ${JSON.stringify(['second', 'third'].map(source))}
    let hash
    const watching = bundler(config).watch({}, (error, stats) => {
      if (error || stats.hasErrors()) throw error ?? new Error(stats.toString('errors-only'))
      if (stats.hash === hash) return
      hash = stats.hash
      if (saves.length) writeFileSync('src/entry.ts', saves.shift())
      else watching.close(() => {})
    })`
    expect(await buildAndRun(folder, watch)).toBe('third 1 third 1\n')
  },
)

test('each plugin has the type that its bundler asks for', async () => {
  const types = {
    esbuild: "import('esbuild').Plugin",
    rollup: "import('rollup').Plugin",
    rspack: "import('@rspack/core').RspackPluginInstance",
    vite: "import('vite').PluginOption",
    webpack: "import('webpack').WebpackPluginInstance",
  }
  const lines = Object.entries(types).map(
    ([name, type]) => `import ${name} from '@wrap/plugin/${name}'\n${name}() satisfies ${type}`,
  )
  const folder = createFolder('install', {
    'src/configs.ts': lines.join('\n'),
    'tsconfig.json': tsconfig(['configs'], { noEmit: true, skipLibCheck: true, types: ['node'] }),
  })
  expect(await folder.run(...typescript('7'))).toBe('')
})

const SAMPLE = 'export class Users { @Memo find(id) {} }'

test.each(WEBPACK_LIKE)('%s: a script that is imported as text stays as it is', async (name, from) => {
  const folder = createFolder(undefined, {
    'sample.js': SAMPLE,
    'entry.js': "import text from './sample.js?text'; console.log(text)",
  })
  const program = webpackLike(name, from, "{ resourceQuery: /text/, type: 'asset/source' }", './entry.js')
  expect(await buildAndRun(folder, program)).toBe(`${SAMPLE}\n`)
})

test('esbuild: the loader option, imports of text and other plugins’ files are respected', async () => {
  const folder = createFolder(undefined, {
    'sample.mjs': SAMPLE,
    'sample.ts': SAMPLE,
    'entry.js': `
      import byLoader from './sample.mjs'
      import byAttribute from './sample.ts' with { type: 'text' }
      import byPlugin from 'text:sample.ts'
      const React = { createElement: (tag) => tag }
      class Page { @((method) => method) render(id) { return <p /> } }
      console.log(JSON.stringify([byLoader, byAttribute, byPlugin, new Page().render()]))`,
  })
  const otherPlugin = `{
    name: 'text',
    setup(build) {
      build.onResolve({ filter: /^text:/ }, () => ({ path: process.cwd() + '/sample.ts', namespace: 'text' }))
      build.onLoad({ filter: /./, namespace: 'text' }, () => ({ contents: 'its own', loader: 'text' }))
    },
  }`
  const options = `{ entryPoints: ['entry.js'], loader: { '.js': 'jsx', '.mjs': 'text' }, plugins: [wrap(), ${otherPlugin}] }`
  expect(JSON.parse(await buildAndRun(folder, esbuild(options)))).toEqual([SAMPLE, SAMPLE, 'its own', 'p'])
})

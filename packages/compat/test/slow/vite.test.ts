import { describe, expect, test } from 'vitest'
import { isFullMatrix } from '../../../cache/test/support/matrix.ts'
import { docExamples } from '../support/doc-examples.ts'
import { MINIFIED_OUTCOMES, OUTCOMES, PLUGIN_OUTCOMES } from './support/outcomes.ts'
import { createFolder, nodes, tool, tsconfig } from './support/outside.ts'
import { createPluginProject, MODES, outcomesWithPlugin } from './support/plugin-project.ts'

const documented = docExamples().find(({ code }) => code.includes('@wrap/plugin/vite'))
const config = { 'vite.config.ts': documented.code }

async function buildForNode(folder, entry, ...flags) {
  await folder.run(process.execPath, tool('vite/bin/vite.js'), 'build', '--ssr', `src/${entry}.ts`, ...flags)
  return JSON.parse(await folder.run(nodes[24], '--enable-source-maps', `dist/${entry}.js`))
}

describe.each(isFullMatrix ? MODES : ['standard'])('with the configuration in the docs, and %s decorators', (mode) => {
  test('a minified build for a server works, with @wrap outside it', async () => {
    const outcomes = await buildForNode(createPluginProject(mode, config), 'entry', '--minify', '--sourcemap')
    expect(outcomes).toEqual(outcomesWithPlugin(mode))
  })

  test('the dev server runs the code', async () => {
    const program = `
      import { createServer } from 'vite'
      const server = await createServer({ logLevel: 'error', server: { middlewareMode: true, ws: false } })
      await (await server.environments.ssr.runner.import('/src/entry.ts')).done
      await server.close()`
    const folder = createPluginProject(mode, { ...config, 'serve.js': program })
    expect(JSON.parse(await folder.run(nodes[20], 'serve.js'))).toEqual(outcomesWithPlugin(mode))
  })

  test('Vitest runs it', async () => {
    const tests = `
      import { test } from 'vitest'
      import { checks } from './src/with-plugin'
      for (const [name, check] of Object.entries(checks)) test(name, async () => void (await check()))`
    const folder = createPluginProject(mode, { ...config, 'all.test.ts': tests })
    const report = JSON.parse(await folder.run(process.execPath, tool('.bin/vitest'), 'run', '--reporter=json'))
    expect(report.numPassedTests).toBe(Object.keys(PLUGIN_OUTCOMES).length)
  })
})

test('the dev server gives a browser compiled decorators, and a class its name', async () => {
  const folder = createFolder(undefined, {
    ...config,
    'users.ts': `
      const Named = (method: unknown) => method
      class Users { @Named find(id: number) { return Users.name } }
      console.log(new Users().find(1))`,
    'serve.js': `
      import { createServer } from 'vite'
      const server = await createServer({ logLevel: 'error', server: { middlewareMode: true, ws: false } })
      console.log((await server.environments.client.transformRequest('/users.ts')).code)
      await server.close()`,
  })
  folder.write('served.js', await folder.run(nodes[20], 'serve.js'))
  expect(await folder.run(nodes[20], 'served.js')).toBe('Users\n')
})

test('standard decorators still need the plugin', async () => {
  await expect(buildForNode(createFolder('project'), 'main')).rejects.toThrow('SyntaxError')
})

test.each(['main', 'experimental'])('experimentalDecorators builds %s with no plugin', async (entry) => {
  const config = { ...tsconfig([], { experimentalDecorators: true }), include: ['src'] }
  expect(await buildForNode(createFolder('project', { 'tsconfig.json': config }), entry)).toEqual(OUTCOMES[entry])
})

test('with no plugin, Vite’s minifier gets bare names refused', async () => {
  const config = { ...tsconfig([], { experimentalDecorators: true }), include: ['src'] }
  const folder = createFolder('project', { 'tsconfig.json': config })
  expect(await buildForNode(folder, 'main', '--minify')).toEqual(MINIFIED_OUTCOMES)
})

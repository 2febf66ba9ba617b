import { expect, test } from 'vitest'
import { docExamples } from '../support/doc-examples.ts'
import { AS_TESTS, MINIFIED_OUTCOMES, OUTCOMES } from './support/outcomes.ts'
import { createFolder, nodes, tool, tsconfig } from './support/outside.ts'

const recipe = docExamples().find(({ title, packages }) => title.includes('build-tools') && packages.includes('vite'))
const withRecipe = (files) => createFolder('project', { 'vite.config.ts': recipe.code, ...files })
const vite = [process.execPath, tool('.bin/vite')]

async function buildForNode(folder, entry, ...flags) {
  await folder.run(...vite, 'build', '--ssr', `src/${entry}.ts`, ...flags)
  return JSON.parse(await folder.run(nodes[20], `dist/${entry}.js`))
}

test.each(['main', 'standard'])('the recipe in the docs builds %s', async (entry) => {
  const folder = withRecipe()
  expect(await buildForNode(folder, entry)).toEqual(OUTCOMES[entry])
  expect(JSON.parse(await folder.run(nodes[24], `dist/${entry}.js`))).toEqual(OUTCOMES[entry])
})

test('the recipe builds with Vite’s minifier', async () => {
  expect(await buildForNode(withRecipe(), 'main', '--minify')).toEqual(MINIFIED_OUTCOMES)
})

test('the recipe serves Vitest', async () => {
  const folder = withRecipe({ 'all.test.ts': `import { test } from 'vitest'\n${AS_TESTS}` })
  const report = JSON.parse(await folder.run(process.execPath, tool('.bin/vitest'), 'run', '--reporter=json'))
  expect(report.numPassedTests).toBe(Object.keys(OUTCOMES.main).length)
})

test('standard decorators still need the recipe', async () => {
  await expect(buildForNode(createFolder('project'), 'main')).rejects.toThrow('SyntaxError')
})

test.each(['main', 'experimental'])('experimentalDecorators builds %s with no recipe', async (entry) => {
  const config = { ...tsconfig([], { experimentalDecorators: true }), include: ['src'] }
  expect(await buildForNode(createFolder('project', { 'tsconfig.json': config }), entry)).toEqual(OUTCOMES[entry])
})

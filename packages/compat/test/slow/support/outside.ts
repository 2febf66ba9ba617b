import { cpSync, existsSync, mkdtempSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { inject } from 'vitest'
import { inFullMatrix } from '../../../../cache/test/support/matrix.ts'
import { repository, run } from '../../support/run.ts'

export const { tools, project, tarballs } = inject('outside')

export const tool = (path) => join(tools, 'node_modules', path)
export const nodes = { 20: tool('node-20/bin/node'), 24: tool('node-24/bin/node') }
/** Like Jest, this Node needs the CommonJS builds. */
export const WITHOUT_REQUIRE_OF_ESM = [nodes[20], '--no-experimental-require-module']
export const TYPESCRIPTS = ['5.4', ...inFullMatrix('5.9', '6'), '7']
/** 5.9 has the plain name, because ts-jest looks for it. */
export const typescript = (version) => [
  process.execPath,
  tool(`typescript${version === '5.9' ? '' : `-${version}`}/bin/tsc`),
]
export const esbuild = [tool('.bin/esbuild'), '--target=es2022', '--log-level=error']

/** A folder of the test's own, with a fixture in `src`, and the given files. An object is written as JSON. */
export function createFolder(fixture, files = {}, parent = project) {
  const path = mkdtempSync(join(parent, 'wrap-test-'))
  if (fixture) cpSync(join(repository, 'packages/compat/fixtures', fixture), join(path, 'src'), { recursive: true })
  const folder = {
    path,
    write(name, content) {
      writeFileSync(join(path, name), typeof content === 'string' ? content : JSON.stringify(content))
    },
    run: (...command) => run(command, { cwd: path, timeout: 240_000 }),
  }
  for (const [name, content] of Object.entries(files)) folder.write(name, content)
  return folder
}

/** A repository whose one commit is the working tree, so that changes are tested before they are committed. */
export async function snapshotRepository(parent) {
  const copy = createFolder(undefined, {}, parent)
  const listed = await run(['git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard'], { cwd: repository })
  for (const file of listed.split('\0').filter((file) => file && existsSync(join(repository, file)))) {
    cpSync(join(repository, file), join(copy.path, file))
  }
  await copy.run('git', 'init')
  await copy.run('git', 'add', '.')
  await copy.run('git', '-c', 'user.name=test', '-c', 'user.email=test@example.com', 'commit', '-m', 'Snapshot')
  return `git+${pathToFileURL(copy.path)}`
}

/** As strict as a user can be: @wrap's declarations are checked too, without Node's types. */
export function tsconfig(files, options = {}) {
  return {
    compilerOptions: {
      target: 'ES2022',
      module: 'NodeNext',
      types: [],
      strict: true,
      exactOptionalPropertyTypes: true,
      skipDefaultLibCheck: true,
      declaration: true,
      rootDir: 'src',
      outDir: 'out',
      ...options,
    },
    files: files.map((name) => `src/${name}.ts`),
  }
}

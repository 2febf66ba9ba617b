// Adds dist/cjs to the built packages in the folders given: `node packages/build-commonjs.js packages/core`.
//
// It is for a `require` that cannot load ES modules, such as Jest's. Node and bundlers take the ES modules either way,
// by the `module-sync` and `module` conditions, so a program that mixes `import` and `require` gets one copy.
import { execFileSync } from 'node:child_process'
import { readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join, posix } from 'node:path'
import { fileURLToPath } from 'node:url'

const TSC = fileURLToPath(new URL('../node_modules/typescript/bin/tsc', import.meta.url))
/** The ordinary build has checked the types, and has written the declarations. */
const AS_COMMONJS = [
  ['--module', 'commonjs'],
  ['--verbatimModuleSyntax', 'false'],
  ['--composite', 'false'],
  ['--tsBuildInfoFile', 'null'],
  ['--noCheck'],
].flat()

for (const folder of process.argv.slice(2)) {
  const output = join(folder, 'dist/cjs')
  rmSync(output, { recursive: true, force: true })
  execFileSync(process.execPath, [TSC, '--project', folder, '--outDir', output, ...AS_COMMONJS], { stdio: 'inherit' })
  writeFileSync(join(output, 'package.json'), '{ "type": "commonjs", "sideEffects": false }\n')

  const { exports } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))
  for (const { types } of Object.values(exports)) if (types) forwardDeclarations(folder, types.require, types.default)
}

/**
 * Both builds have one set of declarations. With two, a class that has private members would be two types, and a cache
 * from a CommonJS file would not fit a function in an ES module.
 */
function forwardDeclarations(folder, from, to) {
  const names = /^export default /m.test(readFileSync(join(folder, to), 'utf8')) ? '{ default }' : '*'
  const path = posix.relative(dirname(from), to).replace(/\.d\.ts$/, '.js')
  writeFileSync(
    join(folder, from),
    `// @ts-ignore: only the types come from an ES module, and the code beside this file does not.\nexport ${names} from '${path}'\n`,
  )
}

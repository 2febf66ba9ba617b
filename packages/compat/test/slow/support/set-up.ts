import { createHash } from 'node:crypto'
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { homedir } from 'node:os'
import { dirname, join } from 'node:path'
import { repository, run } from '../../support/run.ts'

const INSTALL = ['npm', 'install', '--no-audit', '--no-fund']

/** If sqlite3's binary cannot be downloaded, it is compiled: quickly, and with the headers that came with Node. */
function compilerSettings() {
  const prefix = dirname(dirname(realpathSync(process.execPath)))
  const hasHeaders = existsSync(join(prefix, 'include/node/node.h'))
  return { CFLAGS: '-O0', CXXFLAGS: '-O0', ...(hasHeaders && { npm_config_nodedir: prefix }) }
}

/** Installs the pinned tools, once for each version of their manifest. */
async function installTools() {
  const manifest = join(repository, 'packages/compat/tools/package.json')
  const version = createHash('sha256').update(readFileSync(manifest)).digest('hex').slice(0, 12)
  const tools = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'wrap-compat', version)
  if (existsSync(join(tools, 'complete'))) return tools

  console.log(`Installing compilers and other tools in ${tools}`)
  rmSync(tools, { recursive: true, force: true })
  cpSync(manifest, join(tools, 'package.json'))
  await run(INSTALL, { cwd: tools, timeout: 1_200_000, env: compilerSettings() })
  writeFileSync(join(tools, 'complete'), '')
  return tools
}

/** Makes a project that has @wrap from its tarballs, and the tools from the folder above, but nothing of the workspace. */
export default async function setUp({ provide }) {
  const tools = await installTools()
  const project = mkdtempSync(join(tools, 'project-'))
  const tarballs = {}
  mkdirSync(join(project, 'tarballs'))
  for (const name of ['core', 'memo', 'cache', 'plugin', 'pg']) {
    const folder = join(repository, 'packages', name)
    const file = await run(['npm', 'pack', '--silent', folder], { cwd: join(project, 'tarballs') })
    tarballs[name] = join(project, 'tarballs', file.trim())
  }
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }')
  await run([...INSTALL, ...Object.values(tarballs)], { cwd: project, timeout: 300_000 })

  provide('outside', { tools, project, tarballs })
  return () => rmSync(project, { recursive: true })
}

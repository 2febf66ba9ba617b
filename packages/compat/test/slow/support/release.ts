import { existsSync, mkdirSync, mkdtempSync, readdirSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { attempt, repository, run, tsc } from '../../support/run.ts'

const PACKAGES = ['core', 'memo', 'cache']

/** Copies paths of a commit from git history into a new folder. */
async function extract(commit, paths) {
  const folder = mkdtempSync(join(tmpdir(), 'wrap-release-'))
  const archive = join(folder, 'release.tar')
  const { failure, stderr } = await attempt(['git', 'archive', '-o', archive, commit, ...paths], { cwd: repository })
  if (failure)
    throw new Error(`Cannot read the release ${commit}. In a shallow clone, git fetch --unshallow.\n${stderr}`)
  await run(['tar', '-xf', archive], { cwd: folder })
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }')
  return folder
}

/** Gives a folder the workspace's libraries, and @wrap from its own `packages`. */
function linkLibraries(folder, packages) {
  function link(name, target) {
    const path = join(folder, 'node_modules', name)
    mkdirSync(dirname(path), { recursive: true })
    if (!existsSync(path)) symlinkSync(realpathSync(target), path)
  }
  for (const name of packages) link(`@wrap/${name}`, join(folder, 'packages', name))
  for (const parent of ['.', ...packages.map((name) => `packages/${name}`)]) {
    const libraries = join(repository, parent, 'node_modules')
    for (const name of readdirSync(libraries)) if (!name.startsWith('.')) link(name, join(libraries, name))
  }
}

/** A folder with a release, built from its own source: its cache, and any packages that build on that. */
export async function buildRelease(commit, ...more) {
  const packages = [...PACKAGES, ...more]
  const folder = await extract(commit, ['tsconfig.base.json', ...packages.map((name) => `packages/${name}`)])
  linkLibraries(folder, packages)
  const projects = ['cache', ...more].map((name) => `packages/${name}`)
  await run([process.execPath, tsc, '--build', '--noCheck', ...projects], { cwd: folder, timeout: 120_000 })
  return folder
}

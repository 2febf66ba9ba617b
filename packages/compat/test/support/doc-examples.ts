import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { repository } from './run.ts'

const FENCE = /^( *)```(?:ts|typescript)\b.*\n([\s\S]*?)^ *```/gm
const PRINTS = /\/\/ prints: ?(.*)$/gm
const IMPORT = /\b(?:from|import) ?\(?['"]((?:@[\w.-]+\/)?\w[\w.-]*)(?:\/[^'"]*)?['"]/g
/** A project that uses one of these has to turn `experimentalDecorators` on. */
const NEEDS_EXPERIMENTAL = /^(@nestjs\/.*|inversify|tsyringe|reflect-metadata)$/

/**
 * The TypeScript blocks of a Markdown page. Each is a module of its own. One with `// prints: text` comments must print
 * those lines, in that order, and nothing else. One without is only type-checked.
 */
export function examplesIn(page, markdown) {
  return [...markdown.matchAll(FENCE)].map(({ 1: indent, 2: body, index }) =>
    exampleOf(page, markdown.slice(0, index).split('\n').length, body.replace(new RegExp(`^${indent}`, 'gm'), '')),
  )
}

function exampleOf(file, line, code) {
  const packages = [...code.matchAll(IMPORT)].map(([, name]) => name)
  return {
    title: `${file}:${line}`,
    line,
    code,
    packages,
    prints: [...code.matchAll(PRINTS)].map(([, text]) => text),
    experimental: packages.some((name) => NEEDS_EXPERIMENTAL.test(name)),
  }
}

/** The text of each README, and of each page and module under docs/, by its path in the repository. */
export function docFiles() {
  const within = (folder, options) => readdirSync(join(repository, folder), options).map((name) => `${folder}/${name}`)
  const readmes = ['README.md', ...within('packages').map((folder) => `${folder}/README.md`)]
  return new Map(
    [...readmes, ...within('docs', { recursive: true })]
      .filter((file) => /\.(md|ts)$/.test(file) && existsSync(join(repository, file)))
      .map((file) => [file, readFileSync(join(repository, file), 'utf8')]),
  )
}

/** The blocks of every page, and the modules in docs/recipes. */
export function docExamples() {
  return [...docFiles()].flatMap(([file, text]) =>
    file.endsWith('.md') ? examplesIn(file, text) : exampleOf(file, 0, text),
  )
}

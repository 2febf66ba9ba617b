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
  return [...markdown.matchAll(FENCE)].map(({ 1: indent, 2: body, index }) => {
    const line = markdown.slice(0, index).split('\n').length
    const code = body.replace(new RegExp(`^${indent}`, 'gm'), '')
    const packages = [...code.matchAll(IMPORT)].map(([, name]) => name)
    return {
      title: `${page}:${line}`,
      line,
      code,
      packages,
      prints: [...code.matchAll(PRINTS)].map(([, text]) => text),
      experimental: packages.some((name) => NEEDS_EXPERIMENTAL.test(name)),
      needsRedis: code.includes('process.env.REDIS_URL'),
    }
  })
}

export function docExamples() {
  const within = (folder) => readdirSync(join(repository, folder)).map((name) => `${folder}/${name}`)
  return ['README.md', ...within('packages').map((folder) => `${folder}/README.md`), ...within('docs')]
    .filter((page) => page.endsWith('.md') && existsSync(join(repository, page)))
    .flatMap((page) => examplesIn(page, readFileSync(join(repository, page), 'utf8')))
}

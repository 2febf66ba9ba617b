import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { docFiles } from './support/doc-examples.ts'
import { repository } from './support/run.ts'

const pages = new Map([...docFiles()].filter(([file]) => file.endsWith('.md')))
const matchesIn = (text, pattern) => [...text.matchAll(pattern)].map(([, match]) => match)
const proseOf = (page) => pages.get(page).replace(/^ *```[\s\S]*?^ *```/gm, '')

/** As GitHub names headings. */
function anchorsOf(page) {
  return matchesIn(proseOf(page).toLowerCase(), /^#+ (.*)/gm).map((heading) =>
    heading.replace(/[^\w -]/g, '').replaceAll(' ', '-'),
  )
}

test.each([...pages.keys()])('each link in %s leads somewhere', (page) => {
  const broken = matchesIn(proseOf(page), /\]\((?!https?:)([^)]+)\)/g).filter((link) => {
    const [path, anchor] = link.split('#')
    const target = path ? join(dirname(page), path) : page
    return anchor ? !pages.has(target) || !anchorsOf(target).includes(anchor) : !existsSync(join(repository, target))
  })
  expect(broken).toEqual([])
})

test('the manual lists the error codes of the source, and no others', () => {
  const source = ['core', 'memo', 'cache', 'plugin', 'pg']
    .map((name) => join(repository, 'packages', name, 'src'))
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((file) => join(folder, file)))
    .filter((file) => file.endsWith('.ts'))
    .map((file) => readFileSync(file, 'utf8'))
    .join('\n')
  const codes = new Set(matchesIn(source, /WrapError\(\s*'([A-Z_]+)'/g))
  const [, tables] = pages.get('docs/troubleshooting.md').split('## Error codes')
  const listed = matchesIn(tables, /`([A-Z_]+)`/g)

  expect(codes.size).toBeGreaterThan(50)
  expect([...codes].filter((code) => !listed.includes(code))).toEqual([])
  expect(listed.filter((code) => !source.includes(`'${code}'`))).toEqual([])
})

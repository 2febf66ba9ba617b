import { readFileSync, writeFileSync } from 'node:fs'

export const REPOSITORY = new URL('../../../../', import.meta.url)

/** Replaces what stands between `<!-- name -->` and `<!-- /name -->` for each section, and leaves the prose alone. */
export function rewriteSections(file: string, sections: Readonly<Record<string, string>>): void {
  let page = readFileSync(new URL(file, REPOSITORY), 'utf8')
  for (const [name, text] of Object.entries(sections)) {
    const marked = new RegExp(`(<!-- ${name} -->).*(<!-- /${name} -->)`, 's')
    if (!marked.test(page)) throw new Error(`${file} has lost its markers for "${name}".`)
    page = page.replace(marked, (_, start, end) => `${start}\n\n${text.trim()}\n\n${end}`)
  }
  writeFileSync(new URL(file, REPOSITORY), page)
}

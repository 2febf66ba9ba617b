import { readFileSync, writeFileSync } from 'node:fs'

const PAGE = new URL('../../../../docs/benchmarks.md', import.meta.url)
const CHART = new URL('benchmarks.svg', PAGE)

/** Replaces what stands between `<!-- name -->` and `<!-- /name -->` for each section, and leaves the prose alone. */
export function writePage(sections: Readonly<Record<string, string>>, chart: string): void {
  let page = readFileSync(PAGE, 'utf8')
  for (const [name, text] of Object.entries(sections)) {
    const marked = new RegExp(`(<!-- ${name} -->).*(<!-- /${name} -->)`, 's')
    if (!marked.test(page)) throw new Error(`docs/benchmarks.md has lost its markers for "${name}".`)
    page = page.replace(marked, (_, start, end) => `${start}\n\n${text}\n\n${end}`)
  }
  writeFileSync(PAGE, page)
  writeFileSync(CHART, chart)
}

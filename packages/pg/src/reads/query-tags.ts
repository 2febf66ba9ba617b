import type { Link, Term } from '../analysis/terms.js'
import { anyRowTag, type Kind, spell } from '../tags.js'
import type { Analysis } from './analyses.js'
import type { CatalogColumn, Relation } from './catalog.js'

/** Each tag is checked at each hit, so past this many the table's one tag is the better buy. */
const MOST_VALUES = 500

/** The rows of a table that have any of some values. */
export interface Selection {
  readonly tags: Set<string>
  readonly values: Map<CatalogColumn, string[]>
}

/** Says why a table counts as a whole, and what would narrow that. */
export type Reason = string

/** Gives the values that a link has in some rows. They lead to the rows of `target`. */
export type Follow = (link: Link, rows: Selection, target: Relation) => Promise<readonly string[] | Reason>

/** The tags of one call, and a remark for each table that it depends on as a whole. */
export async function tagsOf(
  analysis: Analysis,
  parameters: readonly unknown[],
  follow: Follow,
): Promise<{ tags: string[]; notes: string[] }> {
  const { needs, relations } = analysis.findings
  const tags = new Set<string>()
  const notes: string[] = []
  for (const need of needs) {
    const { subject, schema, name } = need.relation
    const found = 'terms' in need ? await select(need.terms, parameters, follow, need.relation) : need.reason
    if (typeof found === 'string') notes.push(`${analysis.shown} depends on all of ${schema}.${name}: ${found}.`)
    for (const tag of typeof found === 'string' ? [subject as string] : tagsOfRows(need.relation, found)) tags.add(tag)
  }
  // No write reports under a view's or a partition's own name, but DDL does.
  for (const { tag, subject } of relations) if (tag !== subject) tags.add(anyRowTag(tag))
  return { tags: [...tags], notes }
}

export function tagsOfRows({ subject }: Relation, { tags }: Selection): string[] {
  return [anyRowTag(subject as string), ...tags]
}

async function select(
  terms: readonly Term[],
  parameters: readonly unknown[],
  follow: Follow,
  target: Relation,
): Promise<Selection | Reason> {
  const rows: Selection = { tags: new Set(), values: new Map() }
  for (const { column, value } of terms) {
    let items: unknown
    if ('terms' in value) {
      const others = await select(value.terms, parameters, follow, target)
      items = typeof others === 'string' ? others : others.tags.size ? await follow(value, others, target) : []
      if (typeof items === 'string') return items
    } else {
      const given = 'constant' in value ? value.constant : parameters[(value.parameter.number ?? 0) - 1]
      items = 'isList' in value && value.isList && given !== null ? given : [given]
    }
    const reason = Array.isArray(items) ? add(rows, column, items) : `the list for ${column.name} is no array. Pass one`
    if (reason) return reason
  }
  return rows
}

function add({ tags, values }: Selection, column: CatalogColumn, items: readonly unknown[]): Reason | undefined {
  for (const item of items) {
    // NULL equals nothing.
    if (item === null) continue
    const spelled = spell(item, column.kind as Kind)
    if (spelled === undefined) return `a value for ${column.name} is no plain ${column.kind}. Pass it as one`
    if (tags.size === tags.add(column.tag + spelled).size) continue
    if (tags.size > MOST_VALUES) return `it asks for more than ${MOST_VALUES} values. Ask for fewer at a time`
    if (!values.get(column)?.push(`${item}`)) values.set(column, [`${item}`])
  }
  return undefined
}

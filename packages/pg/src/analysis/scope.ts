import type { Alias, CommonTableExpr } from 'libpg-query'
import type { Column, Fact, Use } from './facts.js'
import { namesOf } from './syntax.js'

/**
 * A column as a query names it. It has no `column` if it is computed, or of a type that takes no tags. One without a
 * `name` could have any, and one that is `many` stands for an unknown number of columns.
 */
export interface Field {
  name?: string | undefined
  column?: Column | undefined
  many?: true
}

export const UNKNOWN_FIELDS: readonly Field[] = [{ many: true }]

/** What can stand before the dot in `source.column`. One without a `name` could have any. */
export interface Source {
  name: string | undefined
  schema?: string | undefined
  fields: readonly Field[]
}

/** A table, a join or a query. */
export interface Rows {
  fields: readonly Field[]
  /** Holds of each of the rows. */
  fact: Fact
  uses: readonly Use[]
}

export interface Names {
  fields: readonly Field[]
  sources: readonly Source[]
}

export interface FromItem extends Rows, Names {}

/** The names that one level of a query sees. A name that might mean something unknown resolves to nothing. */
export interface Scope {
  outer?: Scope | undefined
  from?: Names
  ctes?: ReadonlyMap<string, Cte>
}

export interface Cte {
  definition: CommonTableExpr
  scope: Scope
}

export function findCte(scope: Scope | undefined, name: string): Cte | undefined {
  return scope && (scope.ctes?.get(name) ?? findCte(scope.outer, name))
}

/** The fields that a qualifier such as `public.issues` leads to. With an empty one, those of this level. */
export function fieldsOf(scope: Scope | undefined, qualifier: readonly string[]): readonly Field[] {
  if (!scope) return UNKNOWN_FIELDS
  if (!qualifier.length) return scope.from?.fields ?? []
  const [name, schema] = qualifier.toReversed()
  const sources = scope.from?.sources ?? []
  const source = sources.find((each) => each.name === name && (!schema || each.schema === schema))
  if (source) return source.fields
  return sources.some((each) => each.name === undefined) ? UNKNOWN_FIELDS : fieldsOf(scope.outer, qualifier)
}

export function findColumn(scope: Scope | undefined, path: readonly string[]): Column | undefined {
  if (!scope) return undefined
  const fields = fieldsOf(scope, path.slice(0, -1))
  const field = fields.find(({ name }) => name === path.at(-1))
  if (field || path.length > 1 || !areNamed(fields)) return field?.column
  return findColumn(scope.outer, path)
}

/** All that a query can name of an item. */
export function columnsOf(names: Names): Column[] {
  return [...new Set([names, ...names.sources].flatMap(({ fields }) => fields.flatMap(({ column }) => column ?? [])))]
}

export const areNamed = (fields: readonly Field[]): boolean => fields.every(({ name }) => name !== undefined)

/** Gives the first fields other names, as `AS t (a, b)` does. */
export function rename(fields: readonly Field[], names: readonly string[]): readonly Field[] {
  if (fields.slice(0, names.length).some(({ many }) => many)) return UNKNOWN_FIELDS
  return fields.map((field, index) => ({ ...field, name: names[index] ?? field.name }))
}

/** Makes rows the one source of an item, under their alias or else the name that they came with. */
export function named(rows: Rows, alias: Alias | undefined, own?: Omit<Source, 'fields'>): FromItem {
  const fields = rename(rows.fields, namesOf(alias?.colnames))
  return { ...rows, fields, sources: [{ ...(alias || !own ? { name: alias?.aliasname } : own), fields }] }
}

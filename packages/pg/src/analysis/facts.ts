import type { ParamRef } from 'libpg-query'
import type { Relation } from '../reads/catalog.js'
import type { Kind } from '../tags.js'

/** One column of one use of a table. Two mentions are of the same column if they are the same object. */
export interface Column {
  readonly kind: Kind
}

/** A constant, or a parameter that holds one value or a list. */
export type Value = { constant: string | null } | { parameter: ParamRef; isList: boolean }

/**
 * What a condition says in equalities, with all else taken as true. So a fact never holds because of a NULL, and if it
 * holds of a row that an outer join filled with NULLs, it holds with any row in their place.
 */
export type Fact =
  | { all: readonly Fact[] }
  | { any: readonly Fact[] }
  | { same: readonly [Column, Column] }
  | { column: Column; oneOf: readonly Value[] }

export const NOTHING_KNOWN: Fact = { all: [] }

/** One place where a query reads a table. A row that cannot meet the `facts` cannot affect the result. */
export interface Use {
  relation: Relation
  /** In the order of the relation's. */
  columns: readonly (Column | undefined)[]
  facts: Fact[]
}

export function restrict(uses: readonly Use[], ...facts: Fact[]): void {
  for (const use of uses) use.facts.push(...facts)
}

export function same(one: Column | undefined, other: Column | undefined): Fact {
  return one && one.kind === other?.kind ? { same: [one, other] } : NOTHING_KNOWN
}

export function mapColumns(fact: Fact, replace: (column: Column) => Column): Fact {
  if ('all' in fact) return { all: fact.all.map((part) => mapColumns(part, replace)) }
  if ('any' in fact) return { any: fact.any.map((part) => mapColumns(part, replace)) }
  if ('same' in fact) return { same: [replace(fact.same[0]), replace(fact.same[1])] }
  return { ...fact, column: replace(fact.column) }
}

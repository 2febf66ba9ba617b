import type { ParamRef } from 'libpg-query'
import type { Relation } from '../reads/catalog.js'
import type { Kind } from '../tags.js'

/** Stands for one row of a table, or for the NULLs that an outer join has put in its place. */
export interface Row {
  readonly relation: Relation
  /** In the order of the relation's. */
  readonly columns: readonly (Column | undefined)[]
  /** The rows of a query's outer levels have lower ones than its own. */
  readonly serial: number
}

/** One column of a row. Two mentions are of the same column if they are the same object. */
export interface Column {
  readonly kind: Kind
  readonly row: Row
  readonly place: number
}

/** A constant, or a parameter that holds one value or a list. */
export type Value = { constant: string | null } | { parameter: ParamRef; isList: boolean }

/**
 * What a condition says in equalities, with all else taken as true. So a fact never holds because of a NULL, and if it
 * holds of a row that an outer join filled with NULLs, it holds with a row that matches in their place.
 */
export type Fact =
  | { all: readonly Fact[] }
  | { any: readonly Fact[] }
  | { same: readonly [Column, Column] }
  | { column: Column; oneOf: readonly Value[] }
  | Match

/** An outer join's condition. It holds if any column of the nullable side equals something. */
export interface Match {
  nullable: readonly Column[]
  match: Fact
}

export const NOTHING_KNOWN: Fact = { all: [] }

/** One place where a query reads a table. A row that cannot meet the `facts` cannot affect the result. */
export interface Use {
  row: Row
  facts: Fact[]
}

let serials = 0

export const nextSerial = (): number => ++serials

export function rowOf(relation: Relation): Row {
  const columns: (Column | undefined)[] = []
  const row = { relation, columns, serial: nextSerial() }
  for (const [place, { kind }] of relation.columns.entries()) columns.push(kind ? { kind, row, place } : undefined)
  return row
}

export function restrict(uses: readonly Use[], ...facts: Fact[]): void {
  for (const use of uses) use.facts.push(...facts)
}

export function same(one: Column | undefined, other: Column | undefined): Fact {
  return one && one.kind === other?.kind ? { same: [one, other] } : NOTHING_KNOWN
}

export function partsOf(fact: Fact): readonly Fact[] {
  if ('match' in fact) return [fact.match]
  return 'all' in fact ? fact.all : 'any' in fact ? fact.any : []
}

/** Says the same of other rows of the same tables, but for the columns that it is to keep. */
export class Copier {
  readonly #rows = new Map<Row, Row>()
  /** Facts share their parts, and so must the copies, or each outer join would double them. */
  readonly #facts = new Map<Fact, Fact>()

  constructor(private readonly keeps: (column: Column) => boolean) {}

  column(column: Column): Column {
    if (this.keeps(column)) return column
    const row = this.#rows.get(column.row) ?? rowOf(column.row.relation)
    this.#rows.set(column.row, row)
    return row.columns[column.place] as Column
  }

  fact(fact: Fact): Fact {
    const copy = this.#facts.get(fact) ?? this.#copy(fact)
    this.#facts.set(fact, copy)
    return copy
  }

  #copy(fact: Fact): Fact {
    if ('all' in fact) return { all: fact.all.map((part) => this.fact(part)) }
    if ('any' in fact) return { any: fact.any.map((part) => this.fact(part)) }
    if ('same' in fact) return { same: [this.column(fact.same[0]), this.column(fact.same[1])] }
    if ('oneOf' in fact) return { ...fact, column: this.column(fact.column) }
    return { nullable: fact.nullable.map((column) => this.column(column)), match: this.fact(fact.match) }
  }
}

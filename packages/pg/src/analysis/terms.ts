import type { CatalogColumn, Relation } from '../reads/catalog.js'
import type { Fact, Row, Use, Value } from './facts.js'
import { Known, type Search, USUAL_LIST } from './known.js'

/** `column = value`. */
export interface Term {
  column: CatalogColumn
  value: Value | Link
}

/** The values that a column has in the rows which meet one of some terms. They have to be looked up. */
export interface Link {
  relation: Relation
  column: CatalogColumn
  terms: readonly Term[]
}

/** Terms, and about what share of a table's rows meets one of them. */
interface Found {
  terms: Term[]
  share: number
}

/** For one query. Many tables times many `OR`s could take long, and the tables that are left then count as a whole. */
const MOST_STEPS = 300_000
/** One after another. Each is a query that the next has to wait for. */
const MOST_LINKS = 3

/** Finds terms for the uses of one query. */
export class TermFinder implements Search {
  steps = 0
  readonly #nothing = new Known(this)

  /** The two say which columns and values a term may have. */
  constructor(
    private readonly acceptsColumn: (column: CatalogColumn) => boolean,
    readonly accepts: (value: Value) => boolean,
  ) {}

  get isSpent(): boolean {
    return this.steps > MOST_STEPS
  }

  /** The most selective terms of which every row that matters meets one. */
  termsOf(use: Use, links = 0): Term[] | undefined {
    // The last fact is the outermost, and mostly has the others in it.
    const known = use.facts.reduceRight((outer, fact) => (this.isSpent ? outer : outer.and(fact)), this.#nothing)
    return this.#solve(use.row, known, this.#nothing, links)?.terms
  }

  /** The same, by as few links as will do. */
  linkedTermsOf(use: Use): Term[] | undefined {
    let terms: Term[] | undefined
    for (let links = 1; links <= MOST_LINKS && !terms; links++) terms = this.termsOf(use, links)
    return terms
  }

  /** @param tried Its `OR`s are not gone into again. */
  #solve(row: Row, known: Known, tried: Known, links: number): Found | undefined {
    let best = this.#direct(row, known) ?? (links ? this.#linked(row, known, links) : undefined)
    for (let each = known; each !== tried; each = each.outer as Known)
      for (const branches of each.alternatives)
        best = this.#ofEach(row, known, branches, best?.share ?? Infinity, links) ?? best
    return best
  }

  #direct({ relation, columns }: Row, known: Known): Found | undefined {
    let best: { column: CatalogColumn; values: readonly Value[]; share: number } | undefined
    for (const [index, column] of relation.columns.entries()) {
      const own = this.acceptsColumn(column) ? columns[index] : undefined
      const choice = own && known.choiceFor(own)
      if (choice && column.share * choice.count < (best?.share ?? Infinity))
        best = { column, values: choice.values, share: column.share * choice.count }
    }
    return best && { terms: best.values.map((value) => ({ column: best.column, value })), share: best.share }
  }

  /** The other row needs terms under this one's facts. Its own facts need not hold where this row matters. */
  #linked({ relation, columns }: Row, known: Known, links: number): Found | undefined {
    let best: { term: Term; ofOther: number } | undefined
    for (const [index, column] of relation.columns.entries()) {
      const own = this.acceptsColumn(column) && !this.isSpent ? columns[index] : undefined
      for (const { row, place } of own ? known.equalsOf(own) : []) {
        const found = this.isSpent ? undefined : this.#solve(row, known, this.#nothing, links - 1)
        if (!found || found.share >= (best?.ofOther ?? Infinity)) continue
        const value = {
          relation: row.relation,
          column: row.relation.columns[place] as CatalogColumn,
          terms: found.terms,
        }
        best = { term: { column, value }, ofOther: found.share }
      }
    }
    return best && { terms: [best.term], share: best.term.column.share * USUAL_LIST }
  }

  /** Terms for each branch of an `OR`, if together they have less than some share. */
  #ofEach(row: Row, known: Known, branches: readonly Fact[], bound: number, links: number): Found | undefined {
    const all: Found = { terms: [], share: 0 }
    for (const branch of branches) {
      const found = this.isSpent ? undefined : this.#solve(row, known.and(branch), known, links)
      if (!found || all.share + found.share >= bound) return undefined
      this.steps += found.terms.length
      for (const term of found.terms) all.terms.push(term)
      all.share += found.share
    }
    return all
  }
}

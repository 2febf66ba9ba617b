import type { CatalogColumn } from '../reads/catalog.js'
import type { Column, Fact, Use, Value } from './facts.js'

/** `column = value`. */
export interface Term {
  column: CatalogColumn
  value: Value
}

/** Which columns and values a term may have. */
export interface Accepts {
  column(column: CatalogColumn): boolean
  value(value: Value): boolean
}

/** A column holds one of these values, which are about `count` once lists are filled in. */
interface Choice {
  values: readonly Value[]
  count: number
}

/** Terms, and about what share of a table's rows meets one of them. */
interface Found {
  terms: Term[]
  share: number
}

/** How many values a list is taken to have, before any call has passed one. */
const USUAL_LIST = 10
/** For one query. Many tables times many `OR`s could take long, and the tables that are left then count as a whole. */
const MOST_STEPS = 300_000

/**
 * What follows from some facts: which columns are equal, and the fewest values that each class of them can hold. It adds
 * one fact to what an outer one knows, and copies nothing of that, so the uses of a query share most of the work.
 */
class Known {
  /** The `OR`s of its own fact. */
  readonly alternatives: (readonly Fact[])[] = []
  readonly #facts = new Set<Fact>()
  readonly #leaders = new Map<Column, Column>()
  readonly #choices = new Map<Column, Choice>()
  readonly #inner = new Map<Fact, Known>()

  constructor(
    private readonly finder: { readonly accepts: Accepts; steps: number },
    readonly outer?: Known,
  ) {}

  and(fact: Fact): Known {
    if (this.#has(fact)) return this
    let inner = this.#inner.get(fact)
    if (!inner) {
      inner = new Known(this.finder, this)
      inner.#add(fact)
      this.#inner.set(fact, inner)
    }
    return inner
  }

  choiceFor(column: Column): Choice | undefined {
    return this.#choiceOf(this.#leaderOf(column))
  }

  #has(fact: Fact): boolean {
    this.finder.steps++
    return this.#facts.has(fact) || (!!this.outer && this.outer.#has(fact))
  }

  #add(fact: Fact): void {
    if (this.#has(fact)) return
    this.#facts.add(fact)
    if ('all' in fact) for (const part of fact.all) this.#add(part)
    else if ('any' in fact) this.alternatives.push(fact.any)
    else if ('same' in fact) this.#unite(this.#leaderOf(fact.same[0]), this.#leaderOf(fact.same[1]))
    else if (fact.oneOf.every(this.finder.accepts.value))
      this.#narrow(this.#leaderOf(fact.column), choiceOf(fact.oneOf))
  }

  #unite(leader: Column, other: Column): void {
    if (leader === other) return
    this.#leaders.set(other, leader)
    this.#narrow(leader, this.#choiceOf(other))
  }

  #narrow(leader: Column, choice: Choice | undefined): void {
    if (choice && choice.count < (this.#choiceOf(leader)?.count ?? Infinity)) this.#choices.set(leader, choice)
  }

  #choiceOf(leader: Column): Choice | undefined {
    return this.#choices.get(leader) ?? (this.outer ? this.outer.#choiceOf(leader) : undefined)
  }

  #leaderOf(column: Column): Column {
    const start = this.outer ? this.outer.#leaderOf(column) : column
    let leader = start
    for (let next: Column | undefined = start; next; next = this.#leaders.get(next)) {
      this.finder.steps++
      leader = next
    }
    if (leader !== start) this.#leaders.set(start, leader)
    return leader
  }
}

function choiceOf(values: readonly Value[]): Choice {
  return { values, count: values.reduce((sum, value) => sum + ('isList' in value && value.isList ? USUAL_LIST : 1), 0) }
}

/** Finds terms for the uses of one query. */
export class TermFinder {
  steps = 0
  readonly #nothing = new Known(this)

  constructor(readonly accepts: Accepts) {}

  get isSpent(): boolean {
    return this.steps > MOST_STEPS
  }

  /** The most selective terms of which every row that matters meets one. */
  termsOf(use: Use): Term[] | undefined {
    // The last fact is the outermost, and mostly has the others in it.
    const known = use.facts.reduceRight((outer, fact) => (this.isSpent ? outer : outer.and(fact)), this.#nothing)
    return this.#solve(use, known, this.#nothing)?.terms
  }

  /** @param tried Its `OR`s are not gone into again. */
  #solve(use: Use, known: Known, tried: Known): Found | undefined {
    let best = this.#direct(use, known)
    for (let each = known; each !== tried; each = each.outer as Known)
      for (const branches of each.alternatives)
        best = this.#ofEach(use, known, branches, best?.share ?? Infinity) ?? best
    return best
  }

  #direct({ relation, columns }: Use, known: Known): Found | undefined {
    let best: { column: CatalogColumn; values: readonly Value[]; share: number } | undefined
    for (const [index, column] of relation.columns.entries()) {
      const own = this.accepts.column(column) ? columns[index] : undefined
      const choice = own && known.choiceFor(own)
      if (choice && column.share * choice.count < (best?.share ?? Infinity))
        best = { column, values: choice.values, share: column.share * choice.count }
    }
    return best && { terms: best.values.map((value) => ({ column: best.column, value })), share: best.share }
  }

  /** Terms for each branch of an `OR`, if together they have less than some share. */
  #ofEach(use: Use, known: Known, branches: readonly Fact[], bound: number): Found | undefined {
    const all: Found = { terms: [], share: 0 }
    for (const branch of branches) {
      const found = this.isSpent ? undefined : this.#solve(use, known.and(branch), known)
      if (!found || all.share + found.share >= bound) return undefined
      this.steps += found.terms.length
      for (const term of found.terms) all.terms.push(term)
      all.share += found.share
    }
    return all
  }
}

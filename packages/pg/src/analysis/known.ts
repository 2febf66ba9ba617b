import type { Column, Fact, Match, Value } from './facts.js'

/** A column holds one of these values, which are about `count` once lists are filled in. */
export interface Choice {
  values: readonly Value[]
  count: number
}

/** Counts the work for one query, and says which values are of use. */
export interface Search {
  steps: number
  accepts(value: Value): boolean
}

/** How many values a list is taken to have, before any call has passed one. */
export const USUAL_LIST = 10

/**
 * What follows from some facts: which columns are equal, and the fewest values that each class of them can hold. It adds
 * one fact to what an outer one knows, and copies nothing of that, so the uses of a query share most of the work.
 */
export class Known {
  /** The `OR`s of its own fact. */
  readonly alternatives: (readonly Fact[])[] = []
  readonly #facts = new Set<Fact>()
  readonly #leaders = new Map<Column, Column>()
  readonly #choices = new Map<Column, Choice>()
  /** The columns that equal something, and so are not NULL. */
  readonly #present = new Set<Column>()
  /** By each column of their nullable side, the outer joins that are not yet known to have matched. */
  readonly #joins = new Map<Column, Match[]>()
  readonly #inner = new Map<Fact, Known>()

  constructor(
    private readonly search: Search,
    readonly outer?: Known,
  ) {}

  and(fact: Fact): Known {
    if (this.#has(fact)) return this
    let inner = this.#inner.get(fact)
    if (!inner) {
      inner = new Known(this.search, this)
      inner.#add(fact)
      this.#inner.set(fact, inner)
    }
    return inner
  }

  choiceFor(column: Column): Choice | undefined {
    return this.#choiceOf(this.#leaderOf(column))
  }

  /** The columns of other rows that equal one. */
  equalsOf(column: Column): Column[] {
    if (!this.#isPresent(column)) return []
    const leader = this.#leaderOf(column)
    const present: Column[] = []
    for (let each: Known | undefined = this; each; each = each.outer) present.push(...each.#present)
    return present.filter((other) => this.#leaderOf(other) === leader && other.row !== column.row)
  }

  #has(fact: Fact): boolean {
    this.search.steps++
    return this.#facts.has(fact) || (!!this.outer && this.outer.#has(fact))
  }

  #add(fact: Fact): void {
    if (this.#has(fact)) return
    this.#facts.add(fact)
    if ('all' in fact) for (const part of fact.all) this.#add(part)
    else if ('any' in fact) this.alternatives.push(fact.any)
    else if ('match' in fact) this.#addJoin(fact)
    else if ('same' in fact) {
      this.#unite(this.#leaderOf(fact.same[0]), this.#leaderOf(fact.same[1]))
      for (const column of fact.same) this.#notePresent(column)
    } else {
      if (fact.oneOf.every(this.search.accepts)) this.#narrow(this.#leaderOf(fact.column), choiceOf(fact.oneOf))
      this.#notePresent(fact.column)
    }
  }

  #addJoin(join: Match): void {
    if (join.nullable.some((column) => this.#isPresent(column))) this.#add(join.match)
    else for (const column of join.nullable) this.#joins.set(column, [...(this.#joins.get(column) ?? []), join])
  }

  #isPresent(column: Column): boolean {
    this.search.steps++
    return this.#present.has(column) || (!!this.outer && this.outer.#isPresent(column))
  }

  #notePresent(column: Column): void {
    if (this.#isPresent(column)) return
    this.#present.add(column)
    for (let each: Known | undefined = this; each; each = each.outer)
      for (const { match } of each.#joins.get(column) ?? []) this.#add(match)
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
      this.search.steps++
      leader = next
    }
    if (leader !== start) this.#leaders.set(start, leader)
    return leader
  }
}

function choiceOf(values: readonly Value[]): Choice {
  return { values, count: values.reduce((sum, value) => sum + ('isList' in value && value.isList ? USUAL_LIST : 1), 0) }
}

import type { CatalogColumn } from '../reads/catalog.js'
import type { Column, Fact, Use, Value } from './facts.js'

/** `column = value`. */
export interface Term {
  column: CatalogColumn
  value: Value
}

/** How many values a list is taken to have, before any call has passed one. */
const USUAL_LIST = 10

/** Finds the most selective terms of which every row that matters meets one, out of those that `accepts`. */
export function termsOf(use: Use, accepts: (term: Term) => boolean): Term[] | undefined {
  function solve(fact: Fact, given: readonly Fact[]): Term[] | undefined {
    const parts = conjuncts(fact)
    const equalities = [...given, ...parts.filter((part) => !('any' in part))]
    const candidates = directTerms(use, equalities).filter((terms) => terms.every(accepts))
    for (const part of parts) {
      const branches = 'any' in part ? part.any.map((branch) => solve(branch, equalities)) : undefined
      if (branches?.every((terms) => terms !== undefined)) candidates.push(branches.flat())
    }
    return candidates.sort((one, other) => shareOf(one) - shareOf(other))[0]
  }
  return solve({ all: use.facts }, [])
}

function conjuncts(fact: Fact): Fact[] {
  const found = new Set<Fact>()
  const add = (part: Fact): void => void ('all' in part ? part.all.forEach(add) : found.add(part))
  add(fact)
  return [...found]
}

function directTerms({ relation, columns }: Use, equalities: readonly Fact[]): Term[][] {
  return relation.columns.flatMap((column, index) => {
    const equal = new Set<Column | undefined>([columns[index]])
    // A set's loop also visits what is added meanwhile.
    for (const member of equal) {
      for (const fact of equalities) {
        if ('same' in fact && fact.same.some((side) => side === member)) equal.add(fact.same[0]).add(fact.same[1])
      }
    }
    return equalities.flatMap((fact) =>
      'oneOf' in fact && equal.has(fact.column) ? [fact.oneOf.map((value) => ({ column, value }))] : [],
    )
  })
}

function shareOf(terms: readonly Term[]): number {
  return terms.reduce(
    (sum, { column, value }) => sum + column.share * ('isList' in value && value.isList ? USUAL_LIST : 1),
    0,
  )
}

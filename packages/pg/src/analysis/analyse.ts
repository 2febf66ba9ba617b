import type { ParamRef, SelectStmt } from 'libpg-query'
import type { Catalog, Relation } from '../reads/catalog.js'
import type { Kind } from '../tags.js'
import { type Fact, partsOf, type Use } from './facts.js'
import { Hazards } from './hazards.js'
import { QueryReader } from './query-reader.js'
import { walk } from './syntax.js'
import { type Term, TermFinder } from './terms.js'

/** What a query needs of one table: the rows that meet one of some terms, or for a reason all of it. */
export type Need = { relation: Relation } & ({ terms: readonly Term[] } | { reason: string })

export interface Findings {
  needs: readonly Need[]
  /** Its tables and views. */
  relations: ReadonlySet<Relation>
  hasSelect: boolean
  hazards: Pick<Hazards, 'readsClock' | 'heedsSettings' | 'settings' | 'localSchema' | 'statements' | 'begins'>
}

/**
 * Says what can affect a query's result, whatever its parameters. Throws `Untrackable` if that cannot be known.
 *
 * @param schema The first on the session's path, if that is known.
 */
export function analyse(text: string, catalog: Catalog, schema: string | undefined): Findings {
  const hazards = new Hazards(catalog)
  const selects = hazards.parseQuery(text)
  const reader = new QueryReader(catalog, hazards, schema)
  const uses = selects.flatMap((select) => reader.select(select, {}).uses)

  const doubtful = doubtfulParameters(selects, uses)
  const tagged = new TermFinder(
    ({ tag }) => !!tag,
    (value) => !('parameter' in value && doubtful.has(value.parameter.number)),
  )
  const any = new TermFinder(Boolean, Boolean)
  // All get their turn before links use up the steps.
  const direct = uses.map((use) => tagged.termsOf(use))
  const needs = uses.map((use, place): Need => {
    const { relation } = use.row
    const terms = direct[place] ?? tagged.linkedTermsOf(use)
    if (terms) return { relation, terms }
    return { relation, reason: tagged.isSpent ? TOO_MANY : whyWhole(any.termsOf(use) ?? any.linkedTermsOf(use)) }
  })
  const { readsClock, heedsSettings, settings, localSchema, statements, begins } = hazards
  return {
    needs,
    relations: new Set(reader.mentioned),
    hasSelect: selects.length > 0,
    hazards: { readsClock, heedsSettings, settings, localSchema, statements, begins },
  }
}

const TOO_MANY = 'its conditions are too many. Split the query, or use = ANY in place of OR'

/** @param terms Those that it would have if any column and value would do. */
function whyWhole(terms: readonly Term[] | undefined): string {
  if (!terms)
    return 'no condition ties an integer, uuid or text column of it to a value. Add one, or read these rows by id in a query of their own'
  return (
    lackingIndex(terms) ?? 'a parameter is also used elsewhere, which may give it another type. Pass the value twice'
  )
}

function lackingIndex(terms: readonly Term[], owner = 'its'): string | undefined {
  const reasons = terms.map(({ column, value }) => {
    if (!column.tag) return `${owner} column ${column.name} has no index or foreign key. Add an index on that`
    return 'terms' in value
      ? lackingIndex(value.terms, `it is reached through ${value.relation.name}, whose`)
      : undefined
  })
  return reasons.find(Boolean)
}

/** A parameter takes its type from any one of its mentions, and as a `real` or a `char` it would equal other values. */
function doubtfulParameters(selects: readonly SelectStmt[], uses: readonly Use[]): Set<number | undefined> {
  const kinds = new Map<ParamRef, Kind>()
  const seen = new Set<Fact>()
  const note = (fact: Fact): void => {
    if (seen.has(fact)) return
    seen.add(fact)
    partsOf(fact).forEach(note)
    if ('oneOf' in fact)
      for (const value of fact.oneOf) if ('parameter' in value) kinds.set(value.parameter, fact.column.kind)
  }
  for (const { facts } of uses) facts.forEach(note)

  const first = new Map<number | undefined, Kind | undefined>()
  const doubtful = new Set<number | undefined>()
  walk(selects, (node) => {
    if (!('ParamRef' in node)) return true
    const [{ number }, kind] = [node.ParamRef, kinds.get(node.ParamRef)]
    if (!first.has(number)) first.set(number, kind)
    if (first.get(number) !== kind) doubtful.add(number)
    return false
  })
  return doubtful
}

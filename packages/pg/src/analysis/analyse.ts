import type { ParamRef, SelectStmt } from 'libpg-query'
import type { Catalog, Relation } from '../reads/catalog.js'
import type { Kind } from '../tags.js'
import type { Fact, Use } from './facts.js'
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
  readsClock: boolean
  /** The settings that it changes for its session, but for those that change no answer. */
  settings: readonly string[]
}

/** Says what can affect a query's result, whatever its parameters. Throws `Untrackable` if that cannot be known. */
export function analyse(text: string, catalog: Catalog): Findings {
  const hazards = new Hazards(catalog)
  const selects = hazards.parse(text)
  const reader = new QueryReader(catalog, hazards)
  const uses = selects.flatMap((select) => reader.select(select, {}).uses)
  const doubtful = doubtfulParameters(selects, uses)
  const tagged = new TermFinder({
    column: ({ tag }) => !!tag,
    value: (value) => !('parameter' in value && doubtful.has(value.parameter.number)),
  })
  const any = new TermFinder({ column: () => true, value: () => true })

  const needs = uses.map((use): Need => {
    const terms = tagged.termsOf(use)
    if (terms) return { relation: use.relation, terms }
    return {
      relation: use.relation,
      reason: tagged.isSpent ? 'its conditions are too many' : whyWhole(any.termsOf(use)),
    }
  })
  return { needs, relations: new Set(reader.mentioned), readsClock: hazards.readsClock, settings: hazards.settings }
}

function whyWhole(terms: readonly Term[] | undefined): string {
  if (!terms) return 'no condition ties an integer, uuid or text column of it to a value'
  const untagged = terms.find(({ column }) => !column.tag)
  if (untagged) return `its column ${untagged.column.name} has no index or foreign key`
  return 'a parameter is also used elsewhere, which may give it another type'
}

/** A parameter takes its type from any one of its mentions, and as a `real` or a `char` it would equal other values. */
function doubtfulParameters(selects: readonly SelectStmt[], uses: readonly Use[]): Set<number | undefined> {
  const kinds = new Map<ParamRef, Kind>()
  const seen = new Set<Fact>()
  const note = (fact: Fact): void => {
    if (seen.has(fact)) return
    seen.add(fact)
    if ('all' in fact || 'any' in fact) for (const part of 'all' in fact ? fact.all : fact.any) note(part)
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

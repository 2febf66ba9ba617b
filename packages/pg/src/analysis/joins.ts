import type { JoinExpr } from 'libpg-query'
import { type Fact, NOTHING_KNOWN, restrict, same } from './facts.js'
import { areNamed, columnsOf, type Field, type FromItem, type Names, UNKNOWN_FIELDS } from './scope.js'
import { namesOf } from './syntax.js'

/** What an empty `FROM` gives, and what the first item of any other is joined to. */
export const ONE_ROW: FromItem = { fields: [], sources: [], fact: NOTHING_KNOWN, uses: [] }

export function sideBySide(left: Names, right: Names): Names {
  return { fields: [...left.fields, ...right.fields], sources: [...left.sources, ...right.sources] }
}

/** Passes what is known across a join. The condition never restricts a side whose rows are kept without a match. */
export function join(left: FromItem, right: FromItem, on: Fact, syntax: JoinExpr = {}): FromItem {
  const keepsLeft = syntax.jointype === 'JOIN_LEFT' || syntax.jointype === 'JOIN_FULL'
  const keepsRight = syntax.jointype === 'JOIN_RIGHT' || syntax.jointype === 'JOIN_FULL'
  const shared = sharedNames(left, right, syntax)
  const pairs = (shared ?? []).map((name) => ({ name, one: columnIn(left, name), other: columnIn(right, name) }))
  const match: Fact = { all: [left.fact, right.fact, on, ...pairs.map(({ one, other }) => same(one, other))] }
  if (!keepsLeft) restrict(left.uses, match)
  if (!keepsRight) restrict(right.uses, match)

  const merged = pairs.map(({ name, one, other }): Field => {
    if (one?.kind !== other?.kind || (keepsLeft && keepsRight)) return { name }
    return { name, column: keepsRight ? other : one }
  })
  const { fields, sources } = sideBySide(left, right)
  return {
    fields: shared ? [...merged, ...fields.filter(({ name }) => !shared.includes(name ?? ''))] : UNKNOWN_FIELDS,
    sources: syntax.join_using_alias
      ? [...sources, { name: syntax.join_using_alias.aliasname, fields: merged }]
      : sources,
    fact:
      keepsLeft && keepsRight
        ? NOTHING_KNOWN
        : keepsLeft
          ? outer(left, right, match)
          : keepsRight
            ? outer(right, left, match)
            : match,
    uses: [...left.uses, ...right.uses],
  }
}

function outer(kept: FromItem, nullable: FromItem, match: Fact): Fact {
  return { all: [kept.fact, { nullable: columnsOf(nullable), match }] }
}

const columnIn = ({ fields }: FromItem, name: string) => fields.find((field) => field.name === name)?.column

/** The columns that `USING` or `NATURAL` merges, or nothing if a field of unknown name may be among them. */
function sharedNames(left: FromItem, right: FromItem, { isNatural, usingClause }: JoinExpr): string[] | undefined {
  if (!isNatural && !usingClause) return []
  if (!areNamed(left.fields) || !areNamed(right.fields)) return undefined
  if (usingClause) return namesOf(usingClause)
  return left.fields.flatMap(({ name }) => (name && right.fields.some((field) => field.name === name) ? [name] : []))
}

import type { JoinExpr, Node, RangeVar, SelectStmt, SubLink, WithClause } from 'libpg-query'
import type { Catalog, Relation } from '../reads/catalog.js'
import { columnOf, factOfComparison, isEquals } from './comparisons.js'
import { type Fact, NOTHING_KNOWN, nextSerial, restrict, rowOf, same, type Use } from './facts.js'
import { type Hazards, Untrackable } from './hazards.js'
import { join, ONE_ROW, sideBySide } from './joins.js'
import { outputOf } from './output.js'
import { type Cte, type FromItem, findCte, named, type Rows, rename, type Scope, UNKNOWN_FIELDS } from './scope.js'
import { as, namesOf, walk } from './syntax.js'

/** Views and CTEs are read again at each mention, which could go on for very long. */
const MOST_SELECTS = 500
const MOST_MENTIONS = 1000

const opaque = (uses: readonly Use[]): Rows => ({ fields: UNKNOWN_FIELDS, fact: NOTHING_KNOWN, uses })

/** Finds each use of a table in a query, from the inside out. Each level adds what it knows to the uses below it. */
export class QueryReader {
  /** Each table and view, once for each mention. */
  readonly mentioned: Relation[] = []
  readonly #openCtes = new Set<Cte>()
  #selects = 0

  constructor(
    private readonly catalog: Catalog,
    private readonly hazards: Hazards,
    private readonly schema: string | undefined,
  ) {}

  select(select: SelectStmt, around: Scope): Rows {
    if (++this.#selects > MOST_SELECTS) throw new Untrackable(`it has more than ${MOST_SELECTS} subqueries`)
    const { withClause, larg, rarg, fromClause = [], whereClause, ...rest } = select
    const outer = withCtes(withClause, around)
    if (larg && rarg) {
      const branches = [larg, rarg].flatMap((branch) => this.select(branch, outer).uses)
      return opaque([...branches, ...this.#subqueries(rest, outer)])
    }

    const firstSerial = nextSerial()
    const from = fromClause.reduce(
      (left, item) => join(left, this.#fromItem(item, outer, { outer, from: left }), NOTHING_KNOWN),
      ONE_ROW,
    )
    const scope = { outer, from }
    const uses = [...from.uses]
    const fact = { all: [from.fact, this.#condition(whereClause, scope, uses)] }
    restrict(uses, fact)
    return outputOf(select, { ...from, fact, uses }, this.#subqueries(rest, scope), firstSerial, this.catalog)
  }

  /** @param lateral Also sees the items before this one. */
  #fromItem(node: Node | undefined, outer: Scope, lateral: Scope): FromItem {
    if (node && 'RangeVar' in node) return this.#namedRows(node.RangeVar, outer)
    if (node && 'JoinExpr' in node) return this.#join(node.JoinExpr, outer, lateral)
    const subquery = as(node, 'RangeSubselect')
    if (subquery) return named(this.#query(subquery.subquery, subquery.lateral ? lateral : outer), subquery.alias)

    const call = as(node, 'RangeFunction') ?? as(node, 'RangeTableFunc') ?? as(node, 'JsonTable')
    if (!call) throw new Untrackable('its FROM has an item of an unknown kind')
    return named(opaque(this.#subqueries(call, lateral)), call.alias)
  }

  #join(syntax: JoinExpr, outer: Scope, lateral: Scope): FromItem {
    const left = this.#fromItem(syntax.larg, outer, lateral)
    const right = this.#fromItem(syntax.rarg, outer, { outer, from: sideBySide(lateral.from ?? ONE_ROW, left) })
    const uses: Use[] = []
    const on = this.#condition(syntax.quals, { outer, from: sideBySide(left, right) }, uses)
    restrict(uses, on)
    const joined = join(left, right, on, syntax)
    const item = { ...joined, uses: [...joined.uses, ...uses] }
    return syntax.alias ? named(item, syntax.alias) : item
  }

  #namedRows({ relname: name = '', schemaname, alias }: RangeVar, scope: Scope): FromItem {
    const cte = schemaname ? undefined : findCte(scope, name)
    if (cte) return named(this.#cte(cte), alias, { name })

    const namesakes = this.catalog.find(name, schemaname)
    const relation = namesakes.length > 1 ? this.#byPath(namesakes) : namesakes[0]
    if (!relation) throw new Untrackable(`${name} is temporary or unknown`, { mayPass: true })
    if (relation.obstacle)
      throw new Untrackable(`${relation.schema}.${name} ${relation.obstacle}`, { mayPass: relation.isDue })
    if (this.mentioned.push(relation) > MOST_MENTIONS)
      throw new Untrackable(`it names tables more than ${MOST_MENTIONS} times`)
    return named(this.#relation(relation), alias, { name, schema: relation.schema })
  }

  /** Only the first schema on a path is certain: a later one may be passed over. Another statement may change the path. */
  #byPath(namesakes: readonly Relation[]): Relation {
    const [first, second] = namesakes as [Relation, Relation]
    const isCertain = this.hazards.statements === 1 && !namesakes.some(({ schema }) => schema === 'pg_catalog')
    const relation = isCertain && namesakes.find(({ schema }) => schema === this.schema)
    if (relation) return relation
    throw new Untrackable(
      `${first.name} is in both ${first.schema} and ${second.schema}. Name the schema in the query, or put it first on the search_path`,
      { needsPath: isCertain, mayPass: isCertain },
    )
  }

  #relation(relation: Relation): Rows {
    const names = relation.columns.map(({ name }) => name)
    if (relation.definition) {
      const rows = this.select(this.hazards.parseView(relation.definition), {})
      return { ...rows, fields: names.map((name, index) => ({ name, column: rows.fields[index]?.column })) }
    }
    const row = rowOf(relation)
    const fields = names.map((name, index) => ({ name, column: row.columns[index] }))
    return { fields, fact: NOTHING_KNOWN, uses: [{ row, facts: [] }] }
  }

  #cte(cte: Cte): Rows {
    if (this.#openCtes.has(cte)) return opaque([])
    this.#openCtes.add(cte)
    const rows = this.#query(cte.definition.ctequery, cte.scope)
    this.#openCtes.delete(cte)
    return { ...rows, fields: rename(rows.fields, namesOf(cte.definition.aliascolnames)) }
  }

  #query(node: Node | undefined, scope: Scope): Rows {
    return this.select(as(node, 'SelectStmt') as SelectStmt, scope)
  }

  /** What holds when a condition is true. It adds the uses in its subqueries to `uses`. */
  #condition(node: Node | undefined, scope: Scope, uses: Use[]): Fact {
    const { boolop, args = [] } = as(node, 'BoolExpr') ?? {}
    const parts = (): Fact[] => args.map((part) => this.#condition(part, scope, uses))
    if (boolop === 'AND_EXPR') return { all: parts() }
    if (boolop === 'OR_EXPR') return { any: parts() }
    if (node && 'SubLink' in node) return this.#membership(node.SubLink, scope, uses)
    uses.push(...this.#subqueries(node, scope))
    return node && 'A_Expr' in node ? factOfComparison(node.A_Expr, scope) : NOTHING_KNOWN
  }

  /** `EXISTS` and `IN (SELECT …)` are joins here. Under `NOT` they are not, since there NULL and false differ. */
  #membership({ subLinkType, subselect, testexpr, operName }: SubLink, scope: Scope, uses: Use[]): Fact {
    const rows = this.#query(subselect, scope)
    uses.push(...rows.uses, ...this.#subqueries(testexpr, scope))
    if (subLinkType === 'EXISTS_SUBLINK') return rows.fact
    if (subLinkType !== 'ANY_SUBLINK' || (operName && !isEquals(operName))) return NOTHING_KNOWN
    const fact = { all: [rows.fact, same(columnOf(testexpr, scope), rows.fields[0]?.column)] }
    restrict(rows.uses, fact)
    return fact
  }

  #subqueries(tree: unknown, scope: Scope): Use[] {
    const uses: Use[] = []
    walk(tree, (node) => {
      if ('SelectStmt' in node) uses.push(...this.select(node.SelectStmt, scope).uses)
      return !('SelectStmt' in node)
    })
    return uses
  }
}

/** A CTE sees those before it, or with `RECURSIVE` all of its list. */
function withCtes(clause: WithClause | undefined, outer: Scope): Scope {
  const ctes = new Map<string, Cte>()
  for (const node of clause?.ctes ?? []) {
    const definition = as(node, 'CommonTableExpr') ?? {}
    ctes.set(definition.ctename ?? '', { definition, scope: { outer, ctes: clause?.recursive ? ctes : new Map(ctes) } })
  }
  return { outer, ctes }
}

import { type Node, parseSync, type SelectStmt } from 'libpg-query'
import type { Catalog, Routine } from '../reads/catalog.js'
import { as, lastName, namesOf, walk } from './syntax.js'

/** Thrown when a query's result can change with no write to a tracked table. The message says why. */
export class Untrackable extends Error {}

const CLOCK = /^SVFOP_(CURRENT_(DATE|TIME)|LOCALTIME)/

/** Parses a text whose statements only read, and only from tables. `SET` is left out: it gives no result. */
export function parseReads(text: string, catalog: Catalog): SelectStmt[] {
  const statements = text.trim() ? (parseSync(text).stmts ?? []) : []
  return statements.flatMap(({ stmt }) => {
    if (as(stmt, 'VariableSetStmt')) return []
    if (as(stmt, 'TransactionStmt')) throw new Untrackable('it is part of a transaction. Read outside one')
    const select = as(stmt, 'SelectStmt')
    if (!select) throw new Untrackable('it is no SELECT. Keep writes and commands out of cached methods')
    walk(select, (node) => void check(node, catalog))
    return [select]
  })
}

function check(node: Node, catalog: Catalog): void {
  const cte = as(node, 'CommonTableExpr')
  if ('intoClause' in node || (cte && !as(cte.ctequery, 'SelectStmt')))
    throw new Untrackable('it writes. Keep writes out of cached methods')
  if ('lockingClause' in node) throw new Untrackable('it locks rows, which a hit would not')
  if ('RangeTableSample' in node) throw new Untrackable('it takes a random sample')
  if ('SQLValueFunction' in node && !CLOCK.test(node.SQLValueFunction.op ?? ''))
    throw new Untrackable('it depends on the session. Pass the value as a parameter')

  const [routine, name] = routineOf(node) ?? []
  if (routine && name && !catalog.isSafe(routine, name))
    throw new Untrackable(
      `the ${routine === 'field' ? 'function' : routine} ${name} is not immutable, so its result can change unseen`,
    )
}

function routineOf(node: Node): [Routine, string] | undefined {
  if ('FuncCall' in node) return ['function', lastName(node.FuncCall.funcname)]
  if ('A_Expr' in node) return ['operator', lastName(node.A_Expr.name)]
  if ('SubLink' in node) return ['operator', lastName(node.SubLink.operName)]
  if ('TypeCast' in node) return ['cast', lastName(node.TypeCast.typeName?.names)]
  if ('A_Indirection' in node) return ['field', lastName(node.A_Indirection.indirection)]
  if ('ColumnRef' in node) return ['field', namesOf(node.ColumnRef.fields).slice(1).at(-1) ?? '']
  return undefined
}

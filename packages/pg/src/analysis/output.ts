import type { Node, SelectStmt } from 'libpg-query'
import type { Catalog } from '../reads/catalog.js'
import { columnOf } from './comparisons.js'
import { type Column, mapColumns, restrict, type Use } from './facts.js'
import { type Field, type FromItem, fieldsOf, type Rows, type Scope, UNKNOWN_FIELDS } from './scope.js'
import { as, lastName, namesOf, walk } from './syntax.js'

/**
 * The rows that a `SELECT` gives, from those that passed its `WHERE`.
 *
 * @param later The uses in the subqueries of its other clauses, such as the select list.
 */
export function outputOf(select: SelectStmt, from: FromItem, later: readonly Use[], catalog: Catalog): Rows {
  // Without the outer levels: a column of theirs would be in the output even when no row passed.
  const scope = { from }
  const fields = select.valuesLists
    ? UNKNOWN_FIELDS
    : (select.targetList ?? []).flatMap((node) => fieldsIn(node, scope))
  const uses = [...from.uses, ...later]
  if (isRowByRow(select, catalog)) {
    restrict(later, from.fact)
    return { fields, fact: from.fact, uses }
  }

  // An aggregate gives a row even if none passed, so what `WHERE` says of the outer levels need not hold there.
  const own = [from, ...from.sources].flatMap((each) => each.fields.map(({ column }) => column))
  restrict(later, mapColumns(from.fact, copier(own)))
  // The query around learns what copies of the columns hold. So its conditions do not reach the tables in here, where a
  // row that fails them can still push another past a limit, or change a count.
  const copyOf = copier([])
  return {
    fields: fields.map((field) => ({ ...field, column: field.column && copyOf(field.column) })),
    fact: mapColumns(from.fact, copyOf),
    uses,
  }
}

function fieldsIn(target: Node, scope: Scope): readonly Field[] {
  const { name, val } = as(target, 'ResTarget') ?? {}
  const path = namesOf(as(val, 'ColumnRef')?.fields)
  if (path.at(-1) === '') return fieldsOf(scope, path.slice(0, -1))
  if (as(val, 'A_Indirection')?.indirection?.some((step) => 'A_Star' in step)) return UNKNOWN_FIELDS
  return [{ name: name ?? path.at(-1), column: columnOf(val, scope) }]
}

/** Whether each row of the output comes from one row that passed, whichever others did. */
function isRowByRow(select: SelectStmt, catalog: Catalog): boolean {
  const { limitCount, limitOffset, distinctClause, groupClause, havingClause, targetList, sortClause } = select
  let mixesRows = !!(limitCount || limitOffset || distinctClause || groupClause || havingClause)
  walk([targetList, sortClause, select.windowClause], (node) => {
    // `issues.count` is a way to write `count(issues)`.
    const name = as(node, 'FuncCall')?.funcname ?? as(node, 'ColumnRef')?.fields?.slice(1)
    mixesRows ||= 'over' in node || 'JsonArrayAgg' in node || 'JsonObjectAgg' in node
    mixesRows ||= catalog.isAggregate(lastName(name))
    return !mixesRows
  })
  return !mixesRows
}

/** Gives one copy for each column, but for those that it is to keep. */
function copier(kept: readonly (Column | undefined)[]): (column: Column) => Column {
  const copies = new Map(kept.map((column) => [column, column]))
  return (column) => {
    const copy = copies.get(column) ?? { ...column }
    copies.set(column, copy)
    return copy
  }
}

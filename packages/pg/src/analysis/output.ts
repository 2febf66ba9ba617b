import type { Node, SelectStmt } from 'libpg-query'
import type { Catalog } from '../reads/catalog.js'
import { columnOf } from './comparisons.js'
import { type Column, mapColumns } from './facts.js'
import { type Field, type FromItem, fieldsOf, type Rows, type Scope, UNKNOWN_FIELDS } from './scope.js'
import { as, lastName, namesOf, walk } from './syntax.js'

/** The rows that a `SELECT` gives, from those that passed its `WHERE`. */
export function outputOf(select: SelectStmt, from: FromItem, catalog: Catalog): Rows {
  // Without the outer levels: a column of theirs would be in the output even when no row passed.
  const scope = { from }
  const fields = select.valuesLists
    ? UNKNOWN_FIELDS
    : (select.targetList ?? []).flatMap((node) => fieldsIn(node, scope))
  const rows = { fields, fact: from.fact, uses: from.uses }
  return isRowByRow(select, catalog) ? rows : detach(rows)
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

/**
 * Says the same of copies of the columns. So the query around learns what the rows hold, but its conditions do not
 * reach the tables inside, where a row that fails them can still push another past a limit or change a count.
 */
function detach({ fields, fact, uses }: Rows): Rows {
  const copies = new Map<Column, Column>()
  const copyOf = (column: Column): Column => {
    const copy = copies.get(column) ?? { ...column }
    copies.set(column, copy)
    return copy
  }
  return {
    fields: fields.map((field) => ({ ...field, column: field.column && copyOf(field.column) })),
    fact: mapColumns(fact, copyOf),
    uses,
  }
}

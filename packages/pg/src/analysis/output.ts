import type { Node, SelectStmt } from 'libpg-query'
import type { Catalog } from '../reads/catalog.js'
import { columnOf } from './comparisons.js'
import { type Column, Copier, restrict, type Use } from './facts.js'
import { columnsOf, type Field, type FromItem, fieldsOf, type Rows, type Scope, UNKNOWN_FIELDS } from './scope.js'
import { as, lastName, namesOf, walk } from './syntax.js'

/** How the rows that passed a `WHERE` bear on each other. */
interface Mixing {
  /** A row may drop or change another, whatever their values. */
  ranks: boolean
  /** Rows are merged into groups, or with no `GROUP BY` into one. */
  merges: boolean
  /** There may be a row even if none passed. */
  totals: boolean
}

/**
 * The rows that a `SELECT` gives, from those that passed its `WHERE`.
 *
 * @param later The uses in the subqueries of its other clauses, such as the select list.
 * @param firstSerial Lower ones are of the outer levels.
 */
export function outputOf(
  select: SelectStmt,
  from: FromItem,
  later: readonly Use[],
  firstSerial: number,
  catalog: Catalog,
): Rows {
  // Without the outer levels: a column of theirs would be in the output even when no row passed.
  const scope = { from }
  const fields = select.valuesLists
    ? UNKNOWN_FIELDS
    : (select.targetList ?? []).flatMap((node) => fieldsIn(node, scope))
  const uses = [...from.uses, ...later]
  const { ranks, merges, totals } = mixingOf(select, catalog)
  if (!ranks && !merges) {
    restrict(later, from.fact)
    return { fields, fact: from.fact, uses }
  }

  // Where no row need have passed, what `WHERE` says of the outer levels need not hold.
  const own = new Set(columnsOf(from))
  restrict(later, totals ? new Copier((column) => own.has(column)).fact(from.fact) : from.fact)
  // The query around learns what copies of the rows hold. So its conditions do not reach the tables in here, where a row
  // that fails them can still push another past a limit, or change a count. Only those that pick whole groups do.
  const grouping = new Set(ranks || totals ? [] : select.groupClause?.map((item) => groupedBy(item, fields, scope)))
  const copier = new Copier((column) => grouping.has(column) || (!totals && column.row.serial < firstSerial))
  return {
    fields: fields.map((field) => ({ ...field, column: field.column && copier.column(field.column) })),
    fact: copier.fact(from.fact),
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

function mixingOf(select: SelectStmt, catalog: Catalog): Mixing {
  const { limitCount, limitOffset, distinctClause, groupClause, havingClause, targetList, sortClause } = select
  let ranks = !!(limitCount || limitOffset || distinctClause)
  let aggregates = !!havingClause
  walk([targetList, sortClause, distinctClause, select.windowClause], (node) => {
    // `issues.count` is a way to write `count(issues)`.
    const name = as(node, 'FuncCall')?.funcname ?? as(node, 'ColumnRef')?.fields?.slice(1)
    ranks ||= 'over' in node
    aggregates ||= 'JsonArrayAgg' in node || 'JsonObjectAgg' in node || catalog.isAggregate(lastName(name))
    return true
  })
  const totals = groupClause ? groupClause.some((item) => 'GroupingSet' in item) : aggregates
  return { ranks, merges: aggregates || !!groupClause, totals }
}

/** The column that an item of `GROUP BY` is, by its name or by its place in the output. */
function groupedBy(item: Node, fields: readonly Field[], scope: Scope): Column | undefined {
  const place = as(item, 'A_Const')?.ival?.ival
  if (!place) return columnOf(item, scope)
  return fields.slice(0, place).some(({ many }) => many) ? undefined : fields[place - 1]?.column
}

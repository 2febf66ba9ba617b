import type { A_Expr, Node, TypeCast } from 'libpg-query'
import type { Kind } from '../tags.js'
import { type Column, type Fact, NOTHING_KNOWN, same, type Value } from './facts.js'
import { findColumn, type Scope } from './scope.js'
import { as, namesOf } from './syntax.js'

const KINDS = new Map<string, Kind>([
  ['int2', 'integer'],
  ['int4', 'integer'],
  ['int8', 'integer'],
  ['uuid', 'uuid'],
  ['text', 'text'],
  ['varchar', 'text'],
])

/** A type's or operator's name, if it can be a built-in one. */
const builtIn = (name: Node[] | undefined): string =>
  namesOf(name)
    .join('.')
    .replace(/^pg_catalog\./, '')

export const isEquals = (operator: Node[] | undefined): boolean => builtIn(operator) === '='

/** A cast within a kind keeps the value or fails, unless it has a length, which cuts, or reads text as an array. */
function keeps({ typeName }: TypeCast, kind: Kind, isList: boolean): boolean {
  return !typeName?.typmods && !!typeName?.arrayBounds === isList && KINDS.get(builtIn(typeName?.names)) === kind
}

/** The column that an expression is, if it is nothing more. */
export function columnOf(node: Node | undefined, scope: Scope): Column | undefined {
  const cast = as(node, 'TypeCast')
  if (cast) {
    const column = columnOf(cast.arg, scope)
    return column && keeps(cast, column.kind, false) ? column : undefined
  }
  const reference = as(node, 'ColumnRef')
  return reference && findColumn(scope, namesOf(reference.fields))
}

/** What `=`, `IN (…)` or `= ANY (…)` says. */
export function factOfComparison({ kind, name, lexpr, rexpr }: A_Expr, scope: Scope): Fact {
  // With transform_null_equals, the server reads = NULL as IS NULL.
  if (!isEquals(name) || [lexpr, rexpr].some((side) => as(side, 'A_Const')?.isnull)) return NOTHING_KNOWN
  const left = columnOf(lexpr, scope)
  if (kind === 'AEXPR_IN') return oneOf(left, as(rexpr, 'List')?.items ?? [undefined], false)
  if (kind === 'AEXPR_OP_ANY') return oneOf(left, [rexpr], true)
  if (kind !== 'AEXPR_OP') return NOTHING_KNOWN
  const right = columnOf(rexpr, scope)
  return left && right ? same(left, right) : oneOf(left ?? right, [left ? rexpr : lexpr], false)
}

function oneOf(column: Column | undefined, nodes: (Node | undefined)[], isList: boolean): Fact {
  if (!column) return NOTHING_KNOWN
  const values = nodes.flatMap((node) => valuesOf(node, column.kind, isList))
  return values.every((value) => value !== undefined) ? { column, oneOf: values } : NOTHING_KNOWN
}

/** Has `undefined` for each that is not understood. */
function valuesOf(node: Node | undefined, kind: Kind, isList: boolean): (Value | undefined)[] {
  if (!node) return [undefined]
  if ('TypeCast' in node)
    return keeps(node.TypeCast, kind, isList) ? valuesOf(node.TypeCast.arg, kind, isList) : [undefined]
  if ('ParamRef' in node) return [{ parameter: node.ParamRef, isList }]
  if (isList) {
    const items = 'A_ArrayExpr' in node ? (node.A_ArrayExpr.elements ?? []) : [undefined]
    return items.flatMap((item) => valuesOf(item, kind, false))
  }
  const { isnull, sval, ival, fval } = as(node, 'A_Const') ?? {}
  if (isnull) return [{ constant: null }]
  // The parser leaves out an empty text and a zero, and takes an integer beyond 32 bits for a float.
  if (sval) return [{ constant: sval.sval ?? '' }]
  return [kind === 'integer' && (ival || fval) ? { constant: fval?.fval ?? `${ival?.ival ?? 0}` } : undefined]
}

import pg from 'pg'
import { TEXTS, VALUES } from './schema.js'

/** Mostly one column, so that equalities form chains. */
const NUMBERS = ['a', 'a', 'a', 'a', 'a', 'b', 'id']
const JOINS = ['', 'LEFT', 'LEFT', 'RIGHT', 'FULL']
const IN_ORDER = 'ORDER BY 3, 1, 2, 4'

/**
 * Makes a query whose rows depend on the data alone. Each of its subqueries has the columns id, a, b and t.
 *
 * Most have only one or two hard parts. In a query with many, some part depends on a whole table, and hides any fault
 * in the analysis of the others.
 */
export function randomQuery({ pick, chance }, { tables, others }) {
  const values = []
  const ctes = []
  let aliases = 0
  let hardParts = pick([1, 1, 1, 1, 2, 2, 3, 5])
  const hard = (probability) => chance(probability) && hardParts-- > 0
  const oneOf = (...makers) => pick(makers)()
  const parameter = (value) => `$${values.push(value)}`
  const column = (names) => `${pick(names)}.${pick(NUMBERS)}`

  const number = (value = pick(VALUES)) =>
    oneOf(
      () => value,
      () => parameter(value),
      () => `${parameter(`0${value}`)}::bigint`,
      () => (chance(0.1) ? `${value}.0` : `'${value}'`),
    )
  const text = (value = pick(TEXTS)) => (chance(0.5) ? pg.escapeLiteral(value) : parameter(value))

  function condition(own, outer) {
    const inner = () => condition(own, outer)
    const subquery = () => select(chance(0.8) ? own : [])
    if (hard(0.5))
      return oneOf(
        () => `${inner()} AND ${inner()}`,
        () => `(${inner()} OR ${inner()})`,
        () => `(${inner()} OR ${inner()})`,
        () => `NOT (${inner()})`,
        () => `${inner()} AND ${pick(['', 'NOT'])} EXISTS (${subquery()})`,
        () => `${inner()} AND ${column(own)} ${pick(['IN', 'NOT IN', '> ANY'])} (SELECT a FROM (${subquery()}) s)`,
      )
    if (chance(0.7)) return `${column(own)} = ${number()}`
    return oneOf(
      () => `${number()} = ${column([...own, ...outer])}`,
      () => `${column(own)} = ${column([...own, ...outer])}`,
      () => `${pick(own)}.t = ${text()}`,
      () => `${pick(own)}.t::varchar(1) = 'i'`,
      () => `${column(own)} ${pick(['IN', 'IN', 'NOT IN'])} (${number()}, ${number()})`,
      () => `${column(own)} = ${pick(['ANY', 'ANY', 'ALL'])} (${parameter(VALUES.filter(() => chance(0.3)))})`,
      () => `${column(own)} ${pick(['<>', '>', 'IS DISTINCT FROM'])} ${number()}`,
      () => `${column(own)} IS NULL`,
    )
  }

  function source(outer, isHard = hard(0.2)) {
    if (!isHard) return pick(chance(0.85) ? tables : others)
    if (chance(0.7)) return `(${select(outer, true)})`
    const body = select([], chance(0.4))
    // At times it hides a table.
    const name = chance(0.2) && !ctes.length ? 'plain' : `c${ctes.length}`
    ctes.push(`${name} ${pick(['', '(id, b, a)'])} AS (${body})`)
    return name
  }

  function from(outer, isTop) {
    const own = [`r${aliases++}`]
    let sql = `${source(outer, hard(isTop ? 0.4 : 0.1))} ${own[0]}`
    while (own.length < 3 && hard(isTop ? 0.6 : 0.3)) {
      const [alias, left] = [`r${aliases++}`, [...own]]
      const kind = pick(JOINS)
      own.push(alias)
      if ((kind === '' || kind === 'LEFT') && chance(0.4)) {
        sql += ` ${kind} JOIN LATERAL (${select(left, chance(0.8))}) ${alias} ON true`
      } else if (left.length === 1 && chance(0.2)) {
        return { sql: `${sql} ${kind} JOIN ${source(outer)} ${alias} USING (a)`, own, bare: 'a' }
      } else {
        sql += ` ${kind} JOIN ${source(outer)} ${alias} ON ${column([alias])} = ${column(left)}`
        if (chance(0.5)) sql += ` AND ${condition(own, outer)}`
      }
    }
    return { sql, own, bare: own.length === 1 && pick(NUMBERS) }
  }

  function select(outer, isFancy = hard(0.2)) {
    const isTop = aliases === 0 && !isFancy
    const { sql, own, bare } = from(outer, isTop)
    const link = column(own)
    const conditions = [
      outer.length && chance(0.8) && `${link} = ${column(outer)}${chance(0.3) ? ` AND ${link} = ${number()}` : ''}`,
      chance(isTop ? 0.8 : outer.length ? 0.5 : 0.2) &&
        (bare && chance(0.2) ? `${bare} = ${number()}` : condition(own, outer)),
    ].filter(Boolean)
    const rest = `FROM ${sql} WHERE ${conditions.join(' AND ') || 'true'}`
    const [id, a, b, t] = [`${own[0]}.id`, column(own), `${own.at(-1)}.b`, `${pick(own)}.t`]
    const list = (first = id) => `${first} AS id, ${a} AS a, ${b} AS b, ${t} AS t`
    const plain = `SELECT ${list()} ${rest}`
    const totals = (key) => `SELECT count(*) AS id, ${key} AS a, max(${b}) AS b, min(${t}) AS t ${rest}`
    const grouped = () =>
      oneOf(
        () => `${totals(a)} GROUP BY ${pick([a, 2, `${b}, ${a}`])} ${pick(['', 'HAVING count(*) > 1'])}`,
        () => `${totals(a)} GROUP BY ${a} ${IN_ORDER} LIMIT 2`,
        () => `${totals(a)} GROUP BY ${a}`.replace('count(*) AS id', `sum(count(*)) OVER ()::int8 AS id`),
      )
    if (isFancy === 'grouped') return grouped()
    const counted = () => `SELECT ${list(`(SELECT count(*) FROM (${select(own)}) s)`)} ${rest}`
    if (isTop && hard(0.5)) return counted()
    if (!isFancy) return plain
    return oneOf(
      () => `${plain} ${IN_ORDER} LIMIT ${pick([2, 3])}`,
      () => `${plain} ${IN_ORDER} LIMIT 1`,
      () => `${plain} ${IN_ORDER} OFFSET 2`,
      () => `SELECT DISTINCT ON (3) ${list()} ${rest} ${IN_ORDER}`,
      () => `SELECT ${list(`row_number() OVER (ORDER BY ${b}, ${a}, ${t})`)} ${rest}`,
      () => `${totals(a)} GROUP BY ${pick([a, `ROLLUP (${a})`])}`,
      grouped,
      () => totals(outer.length ? column(outer) : 1),
      () => totals(`(SELECT count(*) FROM (${select(outer)}) s)`),
      () => `(${plain}) ${pick(['UNION', 'UNION ALL', 'EXCEPT', 'INTERSECT'])} (${select(outer)})`,
      counted,
      () =>
        `WITH RECURSIVE up AS (
          SELECT id::int8, a::int8, b::int8, t::text FROM (${plain}) s
          UNION SELECT n.id, n.a, n.b, n.t FROM up JOIN ${tables[0]} n ON n.id = up.a
        ) SELECT * FROM up`,
    )
  }

  // A condition from outside, on a query that may not let it in.
  const filtered = () => `SELECT * FROM (${select([], true)}) s WHERE s.a = ${number()}`
  // The reverse: a condition inside, which may say nothing of the table around it.
  const lateral = () => `SELECT r.id, s.* FROM ${pick(tables)} r, LATERAL (${select(['r'], true)}) s`
  // As an ORM counts a relation.
  const withCount = () =>
    `SELECT r.id, s.* FROM ${pick(tables)} r ${pick(JOINS)} JOIN (${select([], 'grouped')}) s ON s.a = ${column(['r'])}
    WHERE ${column(['r'])} = ${number()}`
  // Only links lead from the row that is asked for to the others.
  function chain() {
    const own = ['r']
    let sql = `${pick(tables)} r`
    for (let count = pick([1, 1, 2, 2, 3]); count > 0; count--) {
      const [alias, to] = [`r${aliases++}`, column(chance(0.8) ? own.slice(-1) : own)]
      const limited = `(SELECT * FROM ${pick(tables)} WHERE ${pick(NUMBERS)} = ${to} ORDER BY b, a, t, id LIMIT 2)`
      sql += chance(0.2)
        ? ` LEFT JOIN LATERAL ${limited} ${alias} ON true`
        : ` ${pick(['', 'LEFT', 'LEFT'])} JOIN ${pick(tables)} ${alias} ON ${column([alias])} = ${to}`
      own.push(alias)
    }
    const asked = `${pick(chance(0.6) ? ['r'] : own)}.${pick(['id', 'b'])} = ${number()}`
    return `SELECT * FROM ${sql} WHERE ${asked} ${chance(0.2) ? `${pick(['AND', 'OR'])} ${condition(own, [])}` : ''}`
  }
  if (chance(0.2)) {
    hardParts = 0
    return { text: chain(), values, hasLinks: true }
  }

  const main = hard(0.45) ? oneOf(filtered, filtered, lateral, withCount) : select([], hard(0.05))
  return { text: ctes.length ? `WITH ${ctes.join(', ')} SELECT * FROM (${main}) main` : main, values }
}

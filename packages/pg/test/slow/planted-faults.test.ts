import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { describe, expect, onTestFinished, test } from 'vitest'
import { compareAtRandom } from '../random/compare.js'
import { isFullMatrix, skipPostgres, usePostgres } from '../support/database.js'

/** Each with its built file, what is there, and what takes its place. The first three are found soon. */
const FAULTS = [
  ['a condition on any column enters groups', 'analysis/output', 'grouping.has(column)', '!ranks'],
  ['a lookup depends on nothing', 'reads/links', '...tagsOfRows(link.relation, rows)', ''],
  ["a query's entry depends on nothing", 'reads/reads', 'place, piece, mayBeKept', 'place, dependent, mayBeKept'],
  ["a transaction's tags count from each query", 'reads/reads', 'wire.transaction?.snapshot ?? load', 'load'],
  ['a link leads to one row', 'reads/links', '[...new Set(rows)]', 'rows.slice(0, 1)'],
  ["a lookup's entry is for any values", 'reads/links', /\$\{JSON.stringify\(values\)\}/, ''],
  ["a query's entry is for any values", 'reads/reads', /\$\{read.values\}/, ''],
  ['a condition enters groups past a LIMIT', 'analysis/output', 'ranks || totals ? []', 'totals ? []'],
  ['every outer join is an inner one', 'analysis/known', 'this.#isPresent(column)))', 'true))'],
  ['a total says something of the outer levels', 'analysis/output', '!totals && column.row', 'column.row'],
  ['a condition passes a window', 'analysis/output', "ranks ||= 'over' in node", ''],
  ['any operator is =', 'analysis/comparisons', "builtIn(operator) === '='", 'true'],
  ['a CTE keeps its column names', 'analysis/query-reader', 'namesOf(cte.definition.aliascolnames)', '[]'],
  ['OR needs only one branch', 'analysis/query-reader', '{ any: parts() }', '{ all: parts() }'],
  ['a condition passes a LIMIT', 'analysis/output', 'limitCount || ', ''],
  ['ON restricts the preserved side of a left join', 'analysis/joins', 'if (!keepsLeft)', 'if (true)'],
  ['a condition passes an OFFSET', 'analysis/output', ' || limitOffset', ''],
  ['a condition passes DISTINCT ON', 'analysis/output', ' || distinctClause', ''],
  ['an aggregate needs a row to give one', 'analysis/output', 'catalog.isAggregate(lastName(name))', 'false'],
  ['ON restricts the preserved side of a right join', 'analysis/joins', 'if (!keepsRight)', 'if (true)'],
  ['ON holds of every row of a left join', 'analysis/joins', 'outer(left, right, match)', 'match'],
  ['NOT is ignored', 'analysis/query-reader', "boolop === 'AND_EXPR'", "boolop && boolop !== 'OR_EXPR'"],
  ['a cast never cuts', 'analysis/comparisons', '!typeName?.typmods && ', ''],
  ['the select list has no subqueries', 'analysis/query-reader', 'this.#subqueries(rest, scope)', '[]'],
  ['a set operation has one branch', 'analysis/query-reader', '[larg, rarg].flatMap', '[larg].flatMap'],
  ['integers are spelled as given', 'tags', 'BigInt(text)', 'text'],
  ['large writes are missed', 'reads/query-tags', '[anyRowTag(subject), ...tags]', '[...tags]'],
]

async function plant(file, sound, faulty) {
  const copy = mkdtempSync(fileURLToPath(new URL('../../node_modules/.fault-', import.meta.url)))
  onTestFinished(() => rmSync(copy, { recursive: true }))
  cpSync(new URL('../../dist', import.meta.url), copy, { recursive: true })
  writeFileSync(join(copy, 'package.json'), '{ "type": "module" }')
  const source = readFileSync(join(copy, `${file}.js`), 'utf8')
  expect(source).toMatch(sound)
  writeFileSync(join(copy, `${file}.js`), source.replace(sound, faulty))
  return (await import(join(copy, 'index.js'))).trackPostgres
}

describe.skipIf(skipPostgres)('the random test finds a stale read if', () => {
  const createDatabase = usePostgres('-c', 'jit=off')

  test.for(isFullMatrix ? FAULTS : FAULTS.slice(0, 3))('%s', async ([, ...fault]) => {
    const { stale } = await compareAtRandom(createDatabase, {
      seed: 1,
      reads: 50_000,
      track: await plant(...fault),
    })
    expect(stale).toBeDefined()
  })
})

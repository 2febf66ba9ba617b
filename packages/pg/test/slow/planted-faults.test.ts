import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { describe, expect, onTestFinished, test } from 'vitest'
import { compareAtRandom } from '../random/compare.js'
import { isFullMatrix, skipPostgres, usePostgres } from '../support/database.js'

/** Each with its built file, what is there, and what takes its place. The first three are found soonest. */
const FAULTS = [
  ['a condition passes a window', 'analysis/output', "'over' in node || ", ''],
  ['any operator is =', 'analysis/comparisons', "builtIn(operator) === '='", 'true'],
  ['a CTE keeps its column names', 'analysis/query-reader', 'namesOf(cte.definition.aliascolnames)', '[]'],
  ['OR needs only one branch', 'analysis/query-reader', '{ any: parts() }', '{ all: parts() }'],
  ['a condition passes a LIMIT', 'analysis/output', 'limitCount || ', ''],
  ['ON restricts the preserved side of a left join', 'analysis/joins', 'if (!keepsLeft)', 'if (true)'],
  ['a condition passes an OFFSET', 'analysis/output', 'limitOffset || ', ''],
  ['a condition passes DISTINCT ON', 'analysis/output', 'distinctClause || ', ''],
  ['an aggregate needs a row to give one', 'analysis/output', 'catalog.isAggregate(lastName(name))', 'false'],
  ['ON restricts the preserved side of a right join', 'analysis/joins', 'if (!keepsRight)', 'if (true)'],
  ['ON holds of every row of a left join', 'analysis/joins', 'keepsLeft ? left.fact', 'keepsLeft ? match'],
  ['NOT is ignored', 'analysis/query-reader', "boolop === 'AND_EXPR'", "boolop && boolop !== 'OR_EXPR'"],
  ['a cast never cuts', 'analysis/comparisons', '!typeName?.typmods && ', ''],
  ['the select list has no subqueries', 'analysis/query-reader', 'this.#subqueries(rest, scope)', '[]'],
  ['a set operation has one branch', 'analysis/query-reader', '[larg, rarg].flatMap', '[larg].flatMap'],
  ['integers are spelled as given', 'tags', 'BigInt(text)', 'text'],
  ['large writes are missed', 'reads/query-tags', '[anyRowTag(subject), ...found]', 'found'],
]

async function plant(file, sound, faulty) {
  const copy = mkdtempSync(fileURLToPath(new URL('../../node_modules/.fault-', import.meta.url)))
  onTestFinished(() => rmSync(copy, { recursive: true }))
  cpSync(new URL('../../dist', import.meta.url), copy, { recursive: true })
  writeFileSync(join(copy, 'package.json'), '{ "type": "module" }')
  const source = readFileSync(join(copy, `${file}.js`), 'utf8')
  expect(source).toContain(sound)
  writeFileSync(join(copy, `${file}.js`), source.replace(sound, faulty))
  return (await import(join(copy, 'index.js'))).trackPostgres
}

describe.skipIf(skipPostgres)('the random test finds a stale read if', () => {
  const createDatabase = usePostgres('-c', 'jit=off')

  test.for(isFullMatrix ? FAULTS : FAULTS.slice(0, 3))('%s', async ([name, ...fault]) => {
    const { stale } = await compareAtRandom(createDatabase, {
      seed: 1,
      reads: 50_000,
      track: await plant(...fault),
    })
    expect(stale).toBeDefined()
  })
})

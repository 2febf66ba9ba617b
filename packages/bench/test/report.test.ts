import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { cases } from '../src/cases/groups.js'
import { against, isJudged, narrow } from '../src/cases/narrow.js'
import { tableOfSummary } from '../src/report/summary.js'
import { drawChart } from '../src/shop/chart.js'
import { CONTENDERS, leasedParts as leased } from '../src/shop/contenders.js'
import { perSecond, staleReads } from '../src/shop/result.js'
import { tableOfTargets } from '../src/shop/targets.js'

const caseFor = (id) => cases.find((each) => each.id === id)
const namesIn = ({ contenders }) => contenders.map(({ name }) => name)

/** A repeat of the shop in which every figure has one value. */
function repeatOf(value) {
  const figures = new Proxy({}, { get: () => value })
  return { paced: figures, saturated: figures }
}

const shopResults = (figureOf) =>
  CONTENDERS.map((contender) => ({ contender, repeats: [repeatOf(figureOf(contender))] }))

test('the chart has its colours in attributes, since rsvg-convert draws a CSS variable black', () => {
  const chart = drawChart(shopResults(({ name }) => name.length))
  expect(chart).not.toMatch(/var\(|currentColor/)
  const shapes = chart.match(/<(rect|path) [^>]*>/g) ?? []
  expect(shapes.length).toBeGreaterThan(CONTENDERS.length)
  expect(shapes.filter((shape) => !/ fill="#[0-9a-f]{6}"/.test(shape))).toEqual([])
})

test('the chart draws figures that are all zero, and says which contender failed', () => {
  const chart = drawChart([...shopResults(() => 0), { contender: leased, repeats: undefined }])
  expect(chart).not.toMatch(/NaN|Infinity|undefined/)
  expect(chart).toContain('failed')
})

test("the shop's speeds are medians, and the stale reads of one repeat are not lost in one", () => {
  const result = { contender: leased, repeats: [0, 0, 7].map(repeatOf) }
  expect([perSecond.of(result), staleReads.of(result)]).toEqual([0, 14])
})

test("the shop's targets are judged for the contenders that ran", () => {
  const results = shopResults((contender) => (contender === leased ? 80 : 100))
  const verdicts = (shown) =>
    tableOfTargets(shown).rows.flatMap(([of, ...rest]) => (of === leased.name ? [rest.at(-1)] : []))
  expect(verdicts(results)).toEqual(['missed', 'met', 'missed', 'met'])
  expect(verdicts([{ contender: leased, repeats: undefined }])).toEqual(['failed', 'failed'])
})

test('the summary names each peer that shares the best figure, and never a floor', () => {
  const race = caseFor('cache/race/key')
  const winners = ['bare Keyv', 'layered-loader', 'ocache']
  const figures = race.contenders.map((contender) => ({
    contender,
    summary: { median: winners.includes(contender.name) ? 0 : 100, spread: 0 },
  }))
  const { rows } = tableOfSummary([race], new Map([[race.id, figures]]))
  expect(rows[1]).toEqual([race.title, '100', '0, layered-loader and ocache'])
})

test('a run for the targets keeps the libraries that they compare, and no others', () => {
  const judged = (id) => namesIn(narrow(caseFor(id), (contender) => isJudged(caseFor(id), contender)))
  expect(judged('cache/miss')).toEqual(['@wrap', 'async-cache-dedupe', 'cache-manager', 'bentocache', 'cacheable'])
  expect(judged('redis/round-trips/miss')).toEqual(['@wrap'])
  expect(judged('cache/hit')).toEqual([])
})

test('a run of some libraries keeps the targets that they can judge, and another checkout adds its own', () => {
  const ours = narrow(caseFor('cache/miss'), ({ name }) => name === '@wrap')
  expect(ours.targets).toEqual([])
  const { contenders, targets } = against(ours, 'old')
  expect(namesIn({ contenders })).toEqual(['@wrap', '@wrap at old'])
  expect(targets).toEqual([{ of: contenders[0], atMost: 1, times: contenders[1] }])
})

test.each(['README.md', 'docs/benchmarks.md'])('%s has the markers between which the commands write', (file) => {
  const page = readFileSync(new URL(`../../../${file}`, import.meta.url), 'utf8')
  for (const name of ['shop', 'calls']) expect(page).toMatch(new RegExp(`<!-- ${name} -->.*<!-- /${name} -->`, 's'))
})

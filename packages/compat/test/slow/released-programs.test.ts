import { readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { repository, run, tsc } from '../support/run.ts'
import { extractTests, RELEASES_TO_TEST } from './support/release.ts'

/** Released tests that pin only the inside, which no user's program sees: a file, or the start of a title in it. */
const SET_ASIDE = {
  '1c20050': [
    // It patches the built files by name.
    ['cache/test/simulation.store.test.ts'],
  ],
  '4bcff41': [
    // It lists the folders of the source.
    ['cache/test/layers.test.ts'],
    // It knows a waiting process by the command that it sends.
    ['cache/test/misses-on-redis.store.test.ts', 'whose token another process has made meanwhile'],
  ],
  f794ddc: [
    // It lists the folders of the source.
    ['cache/test/layers.test.ts'],
    // Its counts of each kind of call need more histories than are played here.
    ['cache/test/simulation.store.test.ts'],
  ],
}

/** Every expectation of a released test that no longer holds. */
const CHANGED = {
  '1c20050': [
    // It runs a method once for each record in the store, and there are four more: the journal, and a mark for each token.
    ['cache/test/failing-store.store.test.ts', 'expect(get.runs).toBe(5)', 'expect(get.runs).toBe(9)'],
  ],
  '4bcff41': [
    // A list's error went to callers that had asked for only some of its ids, though another id may have caused it.
    ['cache/test/behaviour/lists.ts', 'rows([2]), get(1), rows([3])', 'rows([2, 1]), get(1), rows([3])'],
    ['cache/test/behaviour/lists.ts', 'failure,\n        [{ id: 3 }]', "{ id: 1, run: 'single' },\n[{ id: 3 }]"],
  ],
  f794ddc: [],
}

describe.each(RELEASES_TO_TEST)('programs written against %s', (commit) => {
  let cwd
  beforeAll(async () => {
    cwd = await extractTests(commit)
    function replace(file, before, after) {
      const text = readFileSync(join(cwd, 'packages', file), 'utf8')
      expect(text, file).toContain(before)
      writeFileSync(join(cwd, 'packages', file), text.replace(before, after))
    }
    for (const [file, title] of SET_ASIDE[commit]) {
      if (title) replace(file, title, `(set aside) ${title}`)
      else rmSync(join(cwd, 'packages', file))
    }
    for (const change of CHANGED[commit]) replace(...change)
  })
  afterAll(() => rmSync(cwd, { recursive: true }))

  test('its tests pass on today’s code', async () => {
    const vitest = [process.execPath, join(repository, 'node_modules/vitest/vitest.mjs'), 'run']
    const projects = ['core', 'memo', 'cache'].flatMap((name) => ['--project', name])
    // Their own limit is too short for a busy machine.
    const settings = ['--config', 'vitest.workspace.ts', '--testTimeout', '120000', '-t', '^(?!.*\\(set aside\\))']
    // Today's simulation plays many more histories.
    const env = { WRAP_HISTORIES: '200' }
    const report = await run([...vitest, ...settings, ...projects], { cwd, env, timeout: 280_000 })
    expect(Number(/Tests +(\d+) passed/.exec(report)[1])).toBeGreaterThan(700)
  })

  test.each([false, true])('its type tests compile, experimentalDecorators %s', (experimental) => {
    const project = ['-p', 'packages/compat/test/types.tsconfig.json', '--experimentalDecorators', `${experimental}`]
    return run([process.execPath, tsc, ...project], { cwd })
  })
})

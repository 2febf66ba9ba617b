import { fileURLToPath } from 'node:url'
import { expect, test } from 'vitest'
import { repository, run, tsc } from '../../../compat/test/support/run.ts'

test('the blog builds, and gives the same answers with a cache as without', async () => {
  await run([process.execPath, tsc, '-p', 'packages/bench'], { cwd: repository })
  const built = (name) => import(fileURLToPath(new URL(`../../dist/blog/${name}.js`, import.meta.url)))
  const [{ measure, ROWS }, { figuresOf }] = [await built('measure'), await built('figures')]
  const outcome = await measure(Object.keys(ROWS), { turn: 400, warmUp: 0, timed: 1 })
  const [plain, ...cached] = Array.from(outcome.rows.values(), (turns) => figuresOf(outcome, turns))
  expect(plain.hits).toBe(0)
  for (const { stale, compared, hits } of cached) expect([stale, compared > 300, hits > 20]).toEqual([0, true, true])

  // The comparison can fail.
  const [{ answers, usage }] = outcome.rows.get('Redis')
  const wrong = answers.map((answer) => answer && { ...answer, digest: 'another' })
  expect(figuresOf(outcome, [{ answers: wrong, usage }]).stale).toBe(plain.compared)
})

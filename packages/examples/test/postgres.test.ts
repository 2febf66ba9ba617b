import { fileURLToPath } from 'node:url'
import { expect, test } from 'vitest'
import { skipPostgres } from '../../cache/test/support/postgres.js'
import { attempt } from '../../compat/test/support/run.js'

test.skipIf(skipPostgres)('the PostgreSQL example reloads only the board that a write changed', async () => {
  const main = fileURLToPath(new URL('../src/postgres/main.ts', import.meta.url))
  const {
    stdout: output,
    stderr: log,
    failure,
  } = await attempt([process.execPath, '--import', 'tsx', main], { env: { NODE_DEBUG: 'wrap' } })
  expect(failure).toBeUndefined()
  expect(log).toMatch(/depend Boards.comments .*"pg:public.comments.issue_id=1"/)
  expect(log).toMatch(/note Boards.search .*all of public.issues/)
  expect(output.match(/(?<=^ {2})(ran|served)/gm).join(' ')).toBe(
    'ran ran served served ran served served ran ran served served ran',
  )
  for (const line of [
    'Add dark mode (nobody,',
    'FAQ (nobody, comments: 1)',
    'now has comments: 0',
    'all of public.issues',
  ])
    expect(output).toContain(line)
})

import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, onTestFinished, test } from 'vitest'
import { compileExamples, testExamples } from './support/check-examples.ts'
import { docExamples, examplesIn } from './support/doc-examples.ts'
import { repository } from './support/run.ts'

const compat = join(repository, 'packages/compat')
const scratch = join(compat, 'dist')
const isInstalled = (name) => [compat, repository].some((folder) => existsSync(join(folder, 'node_modules', name)))

// `pnpm test:slow` checks the others too.
describe('examples that need no more than the workspace', () => {
  const examples = docExamples().filter(({ packages }) => packages.every(isInstalled))
  testExamples(examples, scratch)
})

test('a wrong example fails', async () => {
  const blocks = [
    'console.log(1 + 1) // prints: 2',
    "const count: number = 'one'",
    'console.log(1 + 1) // prints: 3',
    "console.log(2) // prints: 2\nconsole.warn('careful')",
    'console.log(2) // prints: 2\nprocess.exitCode = 1',
  ]
  const examples = examplesIn('page.md', blocks.map((code) => `\`\`\`ts\n${code}\n\`\`\`\n`).join(''))
  const { check, dispose } = await compileExamples(examples, scratch)
  onTestFinished(dispose)

  const outcomes = await Promise.allSettled(examples.map((example) => check(example)))
  expect(outcomes.map(({ status }) => status)).toEqual(['fulfilled', 'rejected', 'rejected', 'rejected', 'rejected'])
  expect(outcomes[1].reason.actual).toMatch(/^page-md-4.mts\(5,7\): error TS2322/)
})

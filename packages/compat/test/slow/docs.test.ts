import { expect, onTestFinished, test } from 'vitest'
import { compileExamples, testExamples } from '../support/check-examples.ts'
import { docExamples, examplesIn } from '../support/doc-examples.ts'
import { project } from './support/outside.ts'

// All of them, against the tarballs. A package that an example imports has to be in tools/package.json.
testExamples(docExamples(), project)

test('a wrong example fails', async () => {
  const blocks = [
    'console.log(1 + 1) // prints: 2',
    "const count: number = 'one'",
    'console.log(1 + 1) // prints: 3',
    "console.log(2) // prints: 2\nconsole.warn('careful')",
    'console.log(2) // prints: 2\nprocess.exitCode = 1',
  ]
  const examples = examplesIn('page.md', blocks.map((code) => `\`\`\`ts\n${code}\n\`\`\`\n`).join(''))
  const { check, dispose } = await compileExamples(examples, project)
  onTestFinished(dispose)

  const outcomes = await Promise.allSettled(examples.map((example) => check(example)))
  expect(outcomes.map(({ status }) => status)).toEqual(['fulfilled', 'rejected', 'rejected', 'rejected', 'rejected'])
  expect(outcomes[1].reason.actual).toMatch(/^page-md-4.mts\(5,7\): error TS2322/)
})

import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { skipPostgres, startPostgres } from '../../../cache/test/support/postgres.ts'
import { skipRedis, startRedis } from '../../../cache/test/support/servers.ts'
import { attempt, tsc } from './run.ts'

const compilerOptions = {
  target: 'ES2022',
  lib: ['ES2023'],
  module: 'NodeNext',
  moduleDetection: 'force',
  types: ['node'],
  strict: true,
  verbatimModuleSyntax: true,
  skipLibCheck: true,
}
const experimentalOptions = { experimentalDecorators: true, emitDecoratorMetadata: true }

/** An example that reads one of these variables gets a server of its own. */
const SERVERS = [
  { variable: 'REDIS_URL', isMissing: skipRedis, start: startRedis },
  { variable: 'DATABASE_URL', isMissing: skipPostgres, start: startPostgres },
]

const fileOf = ({ title }) => title.replace(/\W/g, '-')

/**
 * Compiles examples under `parent`, whose `node_modules` serve their imports, with one run of `tsc` for each decorator
 * mode. Returns `check`, which throws unless its example compiled and prints what it says.
 */
export async function compileExamples(examples, parent) {
  mkdirSync(parent, { recursive: true })
  const cwd = mkdtempSync(join(parent, 'examples-'))
  // Blank lines give a compiler's error the line number that it has in the page.
  for (const example of examples) {
    writeFileSync(join(cwd, `${fileOf(example)}.mts`), '\n'.repeat(example.line) + example.code)
  }

  const errors = []
  for (const [experimental, options] of [[false], [true, experimentalOptions]]) {
    const files = examples.filter((each) => each.experimental === experimental).map((each) => `${fileOf(each)}.mts`)
    if (!files.length) continue
    writeFileSync(
      join(cwd, 'tsconfig.json'),
      JSON.stringify({ compilerOptions: { ...compilerOptions, ...options }, files }),
    )
    const { stdout, stderr, failure } = await attempt([process.execPath, tsc, '--pretty', 'false'], { cwd })
    if (!failure) continue
    const reported = stdout.split(/\n(?=\S)/)
    const isOfExample = (error) => files.some((file) => error.startsWith(`${file}(`))
    if (!reported.every(isOfExample)) throw new Error(`tsc ${failure}\n${stdout}${stderr}`)
    errors.push(...reported)
  }

  return {
    async check(example, env) {
      expect(errors.filter((error) => error.startsWith(`${fileOf(example)}.mts(`)).join('\n')).toBe('')
      if (!example.prints.length) return
      const outcome = await attempt([process.execPath, `${fileOf(example)}.mjs`], { cwd, env })
      expect(outcome).toEqual({ stdout: `${example.prints.join('\n')}\n`, stderr: '', failure: undefined })
    },
    dispose: () => rmSync(cwd, { recursive: true }),
  }
}

/** Declares one test for each example. */
export function testExamples(examples, parent) {
  let compiled
  beforeAll(async () => {
    compiled = await compileExamples(examples, parent)
  })
  afterAll(() => compiled?.dispose())

  test.concurrent.for(examples.map((example) => [example.title, example]))('%s', async ([, example], context) => {
    const env = {}
    for (const { variable, isMissing, start } of SERVERS) {
      if (!example.prints.length || !example.code.includes(`process.env.${variable}`)) continue
      if (isMissing) {
        await compiled.check({ ...example, prints: [] })
        context.skip(`The server for ${variable} is not installed`)
      }
      const server = await start()
      context.onTestFinished(server.dispose)
      env[variable] = server.url
    }
    await compiled.check(example, env)
  })
}

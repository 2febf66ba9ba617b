#!/usr/bin/env node
import { parseArgs } from 'node:util'
import { removalSql } from './setup/removal-sql.js'
import { setupSql } from './setup/setup-sql.js'

const USAGE = `Prints SQL for a migration.

  wrap-pg setup    tracks every table in public, also later ones
  wrap-pg remove   takes the setup out again

Each option of setup can be repeated, or list names with commas:

  --schema name    tracks this schema, in place of public
  --table name     tracks only this table
  --except name    leaves this table alone
`

function output(): string {
  const names = { type: 'string', multiple: true } as const
  const { positionals, values } = parseArgs({
    allowPositionals: true,
    options: { schema: names, table: names, except: names, help: { type: 'boolean', short: 'h' } },
  })
  const command = positionals.join(' ')
  if (values.help) return USAGE
  const [schemas, tables, except] = [values.schema, values.table, values.except].map((lists) =>
    lists?.flatMap((list) => list.split(/\s*,\s*/)),
  )
  if (command === 'setup') return setupSql({ schemas, tables, except })
  if (command !== 'remove') throw new Error(command ? `'${command}' is no command.` : 'Name a command.')
  if (schemas || tables || except) throw new Error('remove takes no options. To track less, run setup again.')
  return removalSql()
}

try {
  process.stdout.write(output())
} catch (error) {
  console.error(`wrap-pg: ${(error as Error).message}\n\n${USAGE}`)
  process.exitCode = 1
}

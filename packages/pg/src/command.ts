#!/usr/bin/env node
import { parseArgs } from 'node:util'
import { removalSql, setupSql } from './setup/setup-sql.js'

const USAGE = `Prints SQL for a migration.

  wrap-pg setup [--schema name]... [--table name]...   tracks every table in public, or those that you name
  wrap-pg remove                                       takes the setup out again
`

function output(): string {
  const names = { type: 'string', multiple: true } as const
  const { positionals, values } = parseArgs({
    allowPositionals: true,
    options: { schema: names, table: names, help: { type: 'boolean', short: 'h' } },
  })
  const command = positionals.join(' ')
  if (values.help) return USAGE
  if (command === 'setup') return setupSql({ schemas: values.schema, tables: values.table })
  if (command !== 'remove') throw new Error(command ? `'${command}' is no command.` : 'Name a command.')
  if (values.schema || values.table) throw new Error('remove takes no options. To track less, run setup again.')
  return removalSql()
}

try {
  process.stdout.write(output())
} catch (error) {
  console.error(`wrap-pg: ${(error as Error).message}\n\n${USAGE}`)
  process.exitCode = 1
}

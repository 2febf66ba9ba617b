import { cacheOf, getCache } from '@wrap/cache'
import { setupSql, trackPostgres } from '@wrap/pg'
import pg from 'pg'
import { Boards } from './boards.js'
import { SCHEMA } from './schema.js'

// The tests know how to start a server in a temporary folder.
const support = new URL('../../../cache/test/support/postgres.ts', import.meta.url)
const { skipPostgres, startPostgres } = await import(support.href)
if (skipPostgres) {
  console.error('This example needs PostgreSQL installed: apt-get install postgresql, or brew install postgresql.')
  process.exit(1)
}
const server: { url: string; dispose(): Promise<void> } = await startPostgres()
const otherProgram = new pg.Client(server.url)
await otherProgram.connect()
await otherProgram.query(SCHEMA)
await otherProgram.query(setupSql())

const cache = getCache()
const tracker = await trackPostgres({ cache, connection: server.url })
const pool = new tracker.pg.Pool({ connectionString: server.url })
const boards = new Boards(pool)

async function show(step: string): Promise<void> {
  console.log(step)
  for (const id of [1, 2]) {
    const { loads } = cache.stats()
    const board = await boards.board(id)
    console.log(`  ${cache.stats().loads > loads ? 'ran   ' : 'served'} ${board}`)
  }
}

await show('At first')
await show('Again')

await pool.query("INSERT INTO issues VALUES (3, 1, NULL, 'Write the FAQ')")
await show('After an issue is added to a list')

await pool.query('DELETE FROM users WHERE id = 2')
await show('After a user is deleted, which unassigns an issue')

await otherProgram.query("INSERT INTO comments VALUES (3, 'On it')")
await tracker.sync() // or wait for the next poll
await show('After another program adds a comment')

await pool.query('DELETE FROM projects WHERE id = 2')
await show('After a project is deleted, with its issues and their comments')
console.log(`  its issue now has ${await boards.comments(2)}`)

await boards.search('FAQ')
console.log('\ncomments(1) depends on', (await cacheOf(boards, 'comments').explain(1)).dependsOn.tags.join(', '))
console.log('search:', (await cacheOf(boards, 'search').explain('FAQ')).notes?.join())

await Promise.all([pool.end(), cache.close(), otherProgram.end()])
await server.dispose()

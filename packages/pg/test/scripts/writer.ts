// Another process on the same Redis. It runs each statement that it is sent, and answers when that has resolved.
import { createRedisCache } from '@wrap/cache/redis'
import { trackPostgres } from '@wrap/pg'

const [url, redisUrl] = process.argv.slice(2)
const cache = createRedisCache(redisUrl, { timeout: '20s' })
const tracker = await trackPostgres({ cache, connection: url, poll: '1h' })
const client = new tracker.pg.Client(url)
await client.connect()

process.on('message', async ({ statement, dies }) => {
  // The server says so after the commit, and the tracker listens after this.
  if (dies) client.connection.prependListener('readyForQuery', () => process.kill(process.pid, 'SIGKILL'))
  await client.query(statement)
  process.send('done')
})
process.send('ready')

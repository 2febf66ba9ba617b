// One of the blog's processes. It tells its parent its port, and answers each message with what it has done so far.
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { PrismaPg } from '@prisma/adapter-pg'
import { configureCache } from '@wrap/cache'
import { createRedisCache } from '@wrap/cache/redis'
import { trackPostgres } from '@wrap/pg'
import pg from 'pg'
import { Blog } from './blog.js'
import { PrismaClient } from './generated/client.js'
import { route } from './routes.js'

const { postgresUrl, redisUrl, local } = JSON.parse(process.argv[2] as string)
// Connections outlast the turns of the other rows.
const connection = { connectionString: postgresUrl, idleTimeoutMillis: 0 }
const hits: Record<string, number> = {}
let queries = 0

function fail(error: unknown): never {
  throw error
}

async function connect(): Promise<PrismaClient> {
  if (!redisUrl) {
    configureCache({ enabled: false })
    return new PrismaClient({ adapter: new PrismaPg(new pg.Pool(connection)) })
  }
  const cache = configureCache(createRedisCache(redisUrl, { local }))
  cache.on('error', (error) => process.nextTick(fail, error))
  cache.on('hit', ({ source }) => {
    hits[source] = (hits[source] ?? 0) + 1
  })
  const tracker = await trackPostgres({ cache, connection })
  const prisma = new PrismaClient({ adapter: new PrismaPg(new tracker.pg.Pool(connection)) })
  return prisma.$extends(tracker.prisma) as unknown as PrismaClient
}

// All that goes to the database counts: BEGIN and COMMIT, and the tracker's polls and lookups.
pg.Client.prototype.query = new Proxy(pg.Client.prototype.query, {
  apply(query, client, call) {
    queries++
    return Reflect.apply(query, client, call)
  },
})

const blog = new Blog(await connect())
const server = createServer({ keepAliveTimeout: 0 }, async (request, response) => {
  const answer = JSON.stringify(await route(blog, request))
  response.setHeader('content-type', 'application/json').end(answer)
})
server.listen(0, '127.0.0.1', () => process.send?.((server.address() as AddressInfo).port))

// Prisma sends a transaction's queries all at once, which pg has deprecated.
process.noDeprecation = true
process.on('warning', fail)
process.on('disconnect', () => process.exit())
process.on('message', (order) => {
  if (order === 'stop') process.exit()
  const { user, system } = process.cpuUsage()
  process.send?.({ hits, queries, busy: (user + system) / 1000 })
})

import { tsImport } from 'tsx/esm/api'

export interface Server {
  readonly url: string
  dispose(): Promise<void>
}

export interface RedisServer extends Server {
  cli(...command: string[]): Promise<string>
}

/** The cache's tests have the code for this, which is not built. No process that is timed imports it, or its loader. */
const importSupport = (name: string) => tsImport(`../../../cache/test/support/${name}.ts`, import.meta.url)

const redis: { isRedisInstalled: boolean; startRedis(): Promise<RedisServer> } = await importSupport('servers')
const postgres: { startPostgres(): Promise<Server>; program(name: string): string } = await importSupport('postgres')

export const { isRedisInstalled, startRedis } = redis
export const { program: postgresProgram } = postgres

export async function startPostgres(): Promise<Server> {
  const server = await postgres.startPostgres()
  process.once('exit', server.dispose)
  return server
}

// Each server has a listener that stops it at `exit`, which a signal would skip.
process.setMaxListeners(0)
process.on('SIGINT', () => process.exit(130))
process.on('SIGTERM', () => process.exit(143))

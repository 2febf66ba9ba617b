import { tsImport } from 'tsx/esm/api'

export interface RedisServer {
  readonly url: string
  cli(...command: string[]): Promise<string>
  dispose(): Promise<void>
}

interface Servers {
  readonly isRedisInstalled: boolean
  startRedis(): Promise<RedisServer>
}

/** The cache's tests have the code for this, which is not built. No process that is timed imports it, or its loader. */
export const { isRedisInstalled, startRedis }: Servers = await tsImport(
  '../../../cache/test/support/servers.ts',
  import.meta.url,
)

// Each server has a listener that stops it at `exit`, which a signal would skip.
process.setMaxListeners(0)
process.on('SIGINT', () => process.exit(130))
process.on('SIGTERM', () => process.exit(143))

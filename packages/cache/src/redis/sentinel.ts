import { createSentinel } from '@keyv/redis'
import { type Address, type Client, COMMAND_OPTIONS, nodeOptions, type Options } from './client.js'
import type { Deployment } from './deployment.js'
import type { Lifetime } from './lifetime.js'
import { SentinelWatch } from './sentinel-watch.js'

interface SentinelClient extends Client {
  getMasterNode(): Address | undefined
  sendCommand(isReadonly: boolean, args: readonly string[]): Promise<unknown>
}

export function sentinel(options: Options, lifetime: Lifetime): Deployment {
  const addresses = options.sentinelRootNodes as Address[]
  const masterOptions = options.nodeClientOptions as Options | undefined
  const create = (sentinelRootNodes: readonly Address[]): SentinelClient =>
    createSentinel({
      ...options,
      sentinelRootNodes,
      nodeClientOptions: nodeOptions(masterOptions, lifetime),
      sentinelClientOptions: nodeOptions(options.sentinelClientOptions as Options | undefined, lifetime),
      commandOptions: COMMAND_OPTIONS,
      clientSideCache: undefined,
      // One attempt at finding the master is enough: the cache makes the next. And a command must not be sent twice.
      maxCommandRediscovers: 0,
      replicaPoolSize: 0,
      reserveClient: true,
      passthroughClientErrorEvents: true,
    } as never) as unknown as SentinelClient
  let client: SentinelClient | undefined

  return {
    check: () => create(addresses),
    async connect(onLost) {
      const sentinels = new SentinelWatch(options, lifetime)
      const first = await sentinels.firstReport()
      sentinels.watch(({ epoch }) => epoch > first.epoch && onLost())

      client = create([first.sentinel, ...addresses.filter((other) => other !== first.sentinel)])
      lifetime.atEnd(() => client?.destroy())
      // The failure of a sentinel is none of the master's.
      client.on('error', (error) => `${error}`.includes('Master Client') && onLost())
      await client.connect()
    },
    send: (_, args) => (client as SentinelClient).sendCommand(false, args),
    masters: () => [JSON.stringify(client?.getMasterNode() ?? null)],
    keyOn: (_, start) => start,
  }
}

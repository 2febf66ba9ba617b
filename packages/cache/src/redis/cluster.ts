import { createCluster } from '@keyv/redis'
import { type Address, type Client, COMMAND_OPTIONS, nodeOptions, type Options } from './client.js'
import type { Deployment } from './deployment.js'
import { hashSlotOf, SLOT_COUNT } from './hash-slot.js'
import type { Lifetime } from './lifetime.js'

/** Enough to find the key for a master that has a single slot. */
const MOST_KEYS_TO_TRY = 20 * SLOT_COUNT

interface Node extends Address {
  readonly address: string
}

interface ClusterClient extends Client {
  readonly masters: readonly Node[]
  readonly slots: readonly ({ readonly master: Node } | undefined)[]
  sendCommand(key: string, isReadonly: boolean, args: readonly string[]): Promise<unknown>
}

export function cluster(options: Options, lifetime: Lifetime): Deployment {
  const defaults = options.defaults as Options | undefined
  const client = createCluster({
    ...options,
    rootNodes: (options.rootNodes as Options[]).map((root) => nodeOptions(root, lifetime)),
    defaults: nodeOptions(defaults, lifetime),
    commandOptions: COMMAND_OPTIONS,
    clientSideCache: undefined,
    useReplicas: false,
  } as never) as unknown as ClusterClient
  // That says only that one node could not be asked for the slots. If none can, `connect` or a command rejects.
  let lastError: unknown
  client.on('error', (error) => {
    lastError = error
  })
  lifetime.atEnd(() => client.destroy())

  return {
    connect(onLost) {
      client.on('node-error', (_, at?: Address) =>
        onLost(client.masters.find(({ host, port }) => host === at?.host && port === at.port)?.address),
      )
      return client.connect().catch((error) => Promise.reject(lastError ?? error))
    },
    send: (key, args) => client.sendCommand(key, false, args),
    masters: () => client.masters.map(({ address }) => address),
    masterOf: (key) => client.slots[hashSlotOf(key)]?.master.address,
    keyOn(master, start) {
      if (!client.masters.some(({ address }) => address === master)) return undefined
      const hasFixedSlot = hashSlotOf(`${start}0`) === hashSlotOf(`${start}1`)
      for (let end = 0; end < (hasFixedSlot ? 1 : MOST_KEYS_TO_TRY); end++)
        if (client.slots[hashSlotOf(start + end)]?.master.address === master) return start + end
      return undefined
    },
  }
}

import { createCluster } from '@keyv/redis'
import type { Endpoint } from '../protocol/commands.js'
import { hashSlotOf, SLOT_COUNT, standInFor } from '../protocol/hash-slot.js'
import {
  type Address,
  type Client,
  COMMAND_OPTIONS,
  createNodeClient,
  type Lifetime,
  nodeOptions,
  type Options,
} from './client.js'

/** A standalone server, a cluster or a set of sentinels, behind one interface. */
export interface Deployment extends Endpoint {
  /** Set where another master would take another connection. */
  readonly isOneEndpoint?: true
  /** Throws for options that node-redis refuses, where making the deployment has not. */
  check?(): unknown
  /** @param onLost Hears that a connection to a master has ended, or leads to one that has been deposed. */
  connect(onLost: (master?: string) => void): Promise<unknown>
  /** The names of the masters, as far as they are known by now. */
  masters(): readonly string[]
  /** Present in a cluster. Gives nothing while the key's master is unknown. */
  masterOf?(key: string): string | undefined
  /** Adds to `start` until that makes a key on a master. Gives nothing if no such key belongs there. */
  keyOn(master: string, start: string): string | undefined
}

const MASTERS = ['the server']

/** One endpoint, whatever may be behind it. */
export function standalone(options: Options, lifetime: Lifetime): Deployment {
  const client = createNodeClient(options, lifetime)
  return {
    isOneEndpoint: true,
    connect(onLost) {
      client.on('error', () => onLost())
      return client.connect()
    },
    send: (_, args, how) => client.sendCommand(args, how),
    masters: () => MASTERS,
    keyOn: (_, start) => start,
  }
}

/** Enough to find the key for a master that has a single slot. */
const MOST_KEYS_TO_TRY = 20 * SLOT_COUNT

interface Node extends Address {
  readonly address: string
}

interface ClusterClient extends Client {
  readonly masters: readonly Node[]
  readonly slots: readonly ({ readonly master: Node } | undefined)[]
  sendCommand(key: string, isReadonly: boolean, args: readonly string[], options?: object): Promise<unknown>
}

export function cluster(options: Options, lifetime: Lifetime): Deployment {
  const client = createCluster({
    ...options,
    rootNodes: (options.rootNodes as Options[]).map((root) => nodeOptions(root, lifetime)),
    defaults: nodeOptions(options.defaults as Options | undefined, lifetime),
    commandOptions: COMMAND_OPTIONS,
    clientSideCache: undefined,
    useReplicas: false,
  } as never) as unknown as ClusterClient
  const masterAt = (at?: Partial<Address>): string | undefined =>
    client.masters.find(({ host, port }) => host === at?.host && port === at.port)?.address
  // That says only that one node could not be asked for the slots. If none can, `connect` or a command rejects.
  let lastError: unknown
  client.on('error', (error) => {
    lastError = error
  })
  lifetime.atEnd(() => client.destroy())

  return {
    connect(onLost) {
      client.on('node-error', (_, at?: Address) => onLost(masterAt(at)))
      return client.connect().catch((error) => Promise.reject(lastError ?? error))
    },
    send: (key, args, how) => client.sendCommand(standInFor(key), false, args, how),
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

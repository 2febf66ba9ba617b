import { createSentinel } from '@keyv/redis'
import { inBackground } from '../../../scheduling/time.js'
import {
  type Address,
  type Client,
  COMMAND_OPTIONS,
  createNodeClient,
  type Lifetime,
  type NodeClient,
  nodeOptions,
  type Options,
  optionsAt,
} from './client.js'
import type { Deployment } from './deployments.js'

interface SentinelClient extends Client {
  getMasterNode(): Address | undefined
  sendCommand(isReadonly: boolean, args: readonly string[], options?: object): Promise<unknown>
}

export function sentinel(options: Options, lifetime: Lifetime): Deployment {
  const addresses = options.sentinelRootNodes as Address[]
  const create = (sentinelRootNodes: readonly Address[]): SentinelClient =>
    createSentinel({
      ...options,
      sentinelRootNodes,
      nodeClientOptions: nodeOptions(options.nodeClientOptions as Options | undefined, lifetime),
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
    send: (_, args, how) => (client as SentinelClient).sendCommand(false, args, how),
    masters: () => [JSON.stringify(client?.getMasterNode() ?? null)],
    keyOn: (_, start) => start,
  }
}

const POLL = 1000

/** What one sentinel says of the master. */
interface Report {
  readonly sentinel: Address
  /** Grows with each failover. */
  readonly epoch: number
}

/**
 * Asks all sentinels at once. node-redis asks them one by one, and then listens to one. If that one is frozen, it waits
 * for good, or never hears of a failover.
 */
class SentinelWatch {
  readonly #clients: ReadonlyMap<Address, NodeClient>
  readonly #unanswered = new Set<Address>()

  constructor(
    private readonly options: Options,
    private readonly lifetime: Lifetime,
  ) {
    const common = { ...(options.sentinelClientOptions as Options | undefined), RESP: 2 }
    const clientAt = (address: Address): NodeClient =>
      createNodeClient(optionsAt(address, common, options.nodeAddressMap), lifetime)
    this.#clients = new Map((options.sentinelRootNodes as Address[]).map((address) => [address, clientAt(address)]))
  }

  /** Rejects with the first sentinel's reason if none knows the master. */
  firstReport(): Promise<Report> {
    return Promise.any([...this.#clients.keys()].map((sentinel) => this.#ask(sentinel))).catch(({ errors }) =>
      Promise.reject(errors[0] ?? new Error('sentinelRootNodes is empty')),
    )
  }

  /** Asks again and again, for as long as the lifetime lasts. */
  watch(onReport: (report: Report) => void): void {
    inBackground(() => {
      if (this.lifetime.isOver) return
      for (const sentinel of this.#clients.keys())
        if (!this.#unanswered.has(sentinel)) this.#ask(sentinel).then(onReport, () => {})
      this.watch(onReport)
    }, POLL)
  }

  async #ask(sentinel: Address): Promise<Report> {
    const client = this.#clients.get(sentinel) as NodeClient
    this.#unanswered.add(sentinel)
    try {
      if (!client.isOpen) await client.connect()
      const fields = (await client.sendCommand(['SENTINEL', 'MASTER', `${this.options.name}`])) as string[]
      return { sentinel, epoch: Number(fields[fields.indexOf('config-epoch') + 1]) }
    } finally {
      this.#unanswered.delete(sentinel)
    }
  }
}

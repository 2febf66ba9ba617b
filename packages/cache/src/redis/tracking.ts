import { WrapError } from '@wrap/core'
import { sameItems } from '../keys/key.js'
import { randomId } from '../remote/random-id.js'
import { TIMED_OUT, timeLimit } from '../scheduling/time-limit.js'
import { createNodeClient, type NodeClient } from './client.js'
import type { Deployment } from './deployment.js'
import { Lifetime } from './lifetime.js'
import type { FeedListener } from './local-tier.js'

/** How long after its write is confirmed a notice may take. */
const TIME_FOR_PROOF = 2000

/** One connection to each master of a deployment, on which Redis tells of every change to a key with a prefix. */
export class Tracking {
  readonly #lifetime = new Lifetime()
  readonly #masters: readonly string[]
  readonly #clients: NodeClient[] = []

  /** @param onCut Hears that one of the connections has ended by itself. */
  constructor(
    private readonly deployment: Deployment,
    private readonly prefix: string,
    private readonly listener: FeedListener,
    private readonly onCut: () => void,
  ) {
    this.#masters = deployment.masters()
  }

  /** Resolves once a notice has come from each master. */
  async start(): Promise<void> {
    await Promise.all(this.#masters.map((master) => this.#listenTo(master)))
  }

  /** Whether it listens wherever commands go by now. A new client may have found another server under the same name. */
  covers(deployment: Deployment | undefined): boolean {
    return deployment === this.deployment && sameItems(deployment.masters(), this.#masters)
  }

  async ping(): Promise<void> {
    await Promise.all(this.#clients.map((client) => client.sendCommand(['PING'])))
  }

  end(): void {
    this.#lifetime.end()
  }

  async #listenTo(master: string): Promise<void> {
    const { deployment, listener } = this
    const options = deployment.optionsOf(master)
    // This connection is meant to be idle.
    const socket = { ...options.socket, socketTimeout: undefined }
    const client = createNodeClient({ ...options, socket, RESP: 3, emitInvalidate: true }, this.#lifetime)
    this.#clients.push(client)
    // No key means that the database was flushed.
    client.on('invalidate', (key: Buffer | null) => (key ? listener.changed(`${key}`) : listener.lost()))
    client.on('error', () => this.#lifetime.isOver || this.onCut())
    await client.connect()
    // node-redis has turned on the kind of tracking that follows a connection's own reads.
    await client.sendCommand(['CLIENT', 'TRACKING', 'OFF'])
    await client.sendCommand(['CLIENT', 'TRACKING', 'ON', 'BCAST', 'PREFIX', this.prefix])

    const key = deployment.keyOn(master, `${this.prefix}proof:${randomId()}`)
    if (key) await this.#prove(client, key)
  }

  /** A server can agree to tracking whose notices never arrive. So a key is written where tokens are, and must be heard of. */
  async #prove(client: NodeClient, key: string): Promise<void> {
    const notice = new Promise<void>((heard) => client.on('invalidate', (changed) => `${changed}` === key && heard()))
    await this.deployment.send(key, ['SET', key, '', 'PX', '1'])
    if ((await timeLimit(notice, TIME_FOR_PROOF, true)) !== TIMED_OUT) return
    throw new WrapError(
      'NO_NOTICES',
      "Redis's invalidation notices do not arrive, so the local tier is bypassed. It needs @redis/client 5.9 or later, and no proxy that holds them back.",
    )
  }
}

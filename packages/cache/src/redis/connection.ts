import { createDeployment, type Deployment, destroy } from './client.js'

/** Errors that say something about the command, and nothing about the connection. */
const REFUSAL = /\b(OOM|NOPERM|WRONGTYPE|MISCONF|NOREPLICAS|LOADING|BUSY)\b/
/** A client is kept at least this long, so that a server in trouble is not flooded with connections. */
const SHORTEST_LIFE = 250
/** DNS, TLS and finding a cluster's nodes can take much longer than a call may wait. */
export const TIME_TO_CONNECT = 10_000

interface Attempt {
  readonly deployment: Deployment
  readonly connected: Promise<unknown>
  readonly since: number
  ready: boolean
  broken: boolean
  commands: number
}

/** A client that connects at first use, and is replaced at the next use after it has failed. */
export class Connection {
  #current: Attempt | undefined
  #closed = false

  constructor(private readonly options: Record<string, unknown>) {}

  async use<Result>(command: (deployment: Deployment) => Promise<Result>): Promise<Result> {
    const attempt = this.#attempt()
    attempt.commands++
    try {
      if (!attempt.ready) await attempt.connected
      return await command(attempt.deployment)
    } catch (error) {
      if (!REFUSAL.test(`${error}`)) attempt.broken = true
      throw error
    } finally {
      if (--attempt.commands === 0 && this.#closed && attempt === this.#current) this.close()
    }
  }

  /** A connection that hangs may be dead without saying so. One that is still being made may just need more time. */
  suspect(): void {
    const current = this.#current
    if (this.#closed) this.close()
    else if (current && (current.ready || performance.now() - current.since > TIME_TO_CONNECT)) current.broken = true
  }

  /** A command that comes later, such as the invalidation of a write that was under way, connects for itself alone. */
  close(): void {
    this.#closed = true
    if (this.#current) discard(this.#current)
    this.#current = undefined
  }

  #attempt(): Attempt {
    const current = this.#current
    if (current && (!current.broken || performance.now() - current.since < SHORTEST_LIFE)) return current
    if (current) discard(current)

    const deployment = createDeployment(this.options)
    const onError = (): void => {
      attempt.broken = true
    }
    deployment.client.on('error', onError)
    deployment.client.on('node-error', onError)
    const connected = deployment.client.connect().then(() => {
      attempt.ready = true
    })
    const attempt: Attempt = {
      deployment,
      connected,
      since: performance.now(),
      ready: false,
      broken: false,
      commands: 0,
    }
    this.#current = attempt
    return attempt
  }
}

/** A client that is destroyed while it connects may go on to open its socket, so it is destroyed again afterwards. */
function discard({ deployment: { client }, connected, ready }: Attempt): void {
  destroy(client)
  const again = (): void => destroy(client)
  if (!ready) connected.then(again, again)
}

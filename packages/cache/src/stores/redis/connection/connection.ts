import { inBackground } from '../../../scheduling/time.js'
import { isRefusal, withAdvice } from '../protocol/refusals.js'
import { Lifetime, type Options } from './client.js'
import { cluster, type Deployment, standalone } from './deployments.js'
import type { Restarts } from './restarts.js'
import { sentinel } from './sentinel.js'

/** A client is kept at least this long, so that a server in trouble is not flooded with connections. */
const SHORTEST_LIFE = 250
/** DNS, TLS and finding a cluster's nodes can take much longer than a call may wait. */
const TIME_TO_CONNECT = 10_000

type Command<Work> = (deployment: Deployment, work: Work) => Promise<void>

/** Makes a client that has not yet connected. Throws if node-redis refuses the options. */
export function createDeployment(options: Options, lifetime: Lifetime): Deployment {
  if (options.rootNodes) return cluster(options, lifetime)
  return options.sentinelRootNodes ? sentinel(options, lifetime) : standalone(options, lifetime)
}

/** The name of the one master, and in a cluster of whichever has a key whose slot is not known yet. */
const ANY_MASTER = ''
/** How long a cluster's client that has been replaced may go on, for the commands that it has under way. */
const TIME_TO_DRAIN = 1000

/** One client, from its first command until it is replaced. */
class Attempt {
  readonly lifetime = new Lifetime()
  readonly deployment: Deployment
  readonly connected: Promise<void>
  readonly since = performance.now()
  isReady = false
  hasAnswered = false
  commands = 0
  /** The masters that it can no longer reach. `cut`: it had answered. `given up`: nobody waits for its commands any more. */
  readonly lost = new Map<string, 'cut' | 'failed' | 'given up'>()

  /** @param restarts Absent once the cache is closed, and only invalidates. */
  constructor(options: Options, restarts: Restarts | undefined) {
    const deployment = createDeployment(options, this.lifetime)
    this.deployment = restarts?.guard(deployment) ?? deployment
    const onLost = (master = ANY_MASTER): void => {
      if (this.lost.get(master) !== 'given up') this.lost.set(master, this.hasAnswered ? 'cut' : 'failed')
    }
    this.connected = this.deployment.connect(onLost).then(() => {
      this.isReady = true
    })
  }

  lossOf(master: string): 'cut' | 'failed' | 'given up' | undefined {
    const { lost } = this
    if (!lost.size) return undefined
    return lost.get(master) ?? (master === ANY_MASTER ? lost.values().next().value : lost.get(ANY_MASTER))
  }

  isSpentFor(master: string): boolean {
    const loss = this.lossOf(master)
    return loss === 'cut' || (!!loss && performance.now() - this.since >= SHORTEST_LIFE)
  }
}

/**
 * A client that connects at first use, and is replaced at the next use after it has failed. In a cluster it goes on
 * serving the masters that it can still reach, until its successor has connected to them all.
 */
export class Connection {
  readonly isCluster: boolean
  #current: Attempt | undefined
  #successor: Attempt | undefined
  #closed = false

  constructor(
    private readonly options: Options,
    private readonly restarts: Restarts,
  ) {
    this.isCluster = !!options.rootNodes
  }

  masterOf(key: string): string {
    return (this.isCluster && this.#current?.deployment.masterOf?.(key)) || ANY_MASTER
  }

  /**
   * @param mayRepeat For a command that may take effect twice. A connection that was reset while idle, as on a serverless
   * host, shows that only when it is next used. The command then goes out again, on a new one.
   */
  async use<Work>(master: string, command: Command<Work>, work: Work, mayRepeat: boolean): Promise<void> {
    const attempt = this.#current?.lost.size === 0 ? this.#current : this.#attemptFor(master)
    attempt.commands++
    try {
      if (!attempt.isReady) await attempt.connected
      await command(attempt.deployment, work)
      attempt.hasAnswered = true
    } catch (error) {
      if (!attempt.isReady) attempt.lost.set(ANY_MASTER, 'failed')
      else if (!isRefusal(error) && !attempt.lossOf(master)) attempt.lost.set(master, 'failed')
      const wasReset = attempt.hasAnswered && attempt.isSpentFor(master) && attempt.lossOf(master) !== 'given up'
      if (mayRepeat && wasReset) return await this.use(master, command, work, false)
      throw withAdvice(error)
    } finally {
      if (--attempt.commands === 0 && this.#closed && attempt === this.#current) this.close()
    }
  }

  /** A connection that hangs may be dead without saying so. One that is still being made may just need more time. */
  suspect(master: string): void {
    if (this.#closed) this.close()
    for (const attempt of [this.#current, this.#successor]) {
      if (attempt?.isReady) attempt.lost.set(master, 'given up')
      else if (attempt && performance.now() - attempt.since > TIME_TO_CONNECT) attempt.lost.set(ANY_MASTER, 'given up')
    }
  }

  /** A command that comes later, such as the invalidation of a write that was under way, connects for itself alone. */
  close(): void {
    this.#closed = true
    for (const attempt of [this.#current, this.#successor]) {
      attempt?.lost.clear()
      attempt?.lost.set(ANY_MASTER, 'given up')
      attempt?.lifetime.end()
    }
    this.#current = undefined
    this.#successor = undefined
  }

  #attemptFor(master: string): Attempt {
    const current = this.#current
    if (current && !current.isSpentFor(master)) return current
    if (current?.isReady && this.isCluster) return this.#successorOf(current)
    current?.lifetime.end()
    this.#current = this.#newAttempt()
    return this.#current
  }

  #newAttempt(): Attempt {
    return new Attempt(this.options, this.#closed ? undefined : this.restarts)
  }

  #successorOf(current: Attempt): Attempt {
    if (this.#successor && !this.#successor.isSpentFor(ANY_MASTER)) return this.#successor
    this.#successor?.lifetime.end()
    const successor = this.#newAttempt()
    this.#successor = successor
    const takeOver = (): void => {
      if (this.#successor !== successor) return
      this.#current = successor
      this.#successor = undefined
      successor.lifetime.atEnd(() => current.lifetime.end())
      inBackground(() => current.lifetime.end(), TIME_TO_DRAIN)
    }
    // Its commands hear of a failure.
    successor.connected.then(takeOver, () => {})
    return successor
  }
}

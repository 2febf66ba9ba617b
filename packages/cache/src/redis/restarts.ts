import { WrapError, warn } from '@wrap/core'
import type { Source } from '../engine/policy.js'
import { ALL } from '../keys/key.js'
import { Fetch } from '../remote/fetches.js'
import { randomId } from '../remote/random-id.js'
import type { StoreKeys } from '../remote/store-keys.js'
import { sendFetches, sendSteps } from './commands.js'
import type { Deployment } from './deployment.js'
import { packRuns, unpackRuns } from './envelope.js'
import { isForbidden } from './refusals.js'
import { Step } from './scripts.js'

/** Some services answer with zeros. */
const RUN_ID = /^run_id:(?!0*\s*$)(\S+)/m

/**
 * A master that starts from a snapshot, or a replica that takes over, may have tokens back that were destroyed. Either has
 * another `run_id`. The namespace's token lists those of the masters that it has lived on, and ends when one is gone.
 */
export class Restarts {
  /** What a new token of the namespace lists. Absent if the server will not say. */
  runs: readonly string[] | undefined = ['not yet known']
  /** How often a master that this cache had used was gone. A read that spans that may have a token from either side. */
  losses = 0
  #used: readonly string[] = []

  constructor(
    private readonly keys: StoreKeys,
    private readonly source: Source,
  ) {}

  /** Gives a deployment that lets no reply through from a master that has not been checked. */
  guard(redis: Deployment): Deployment {
    let checked: { readonly masters: string; readonly done: Promise<void>; hasPassed?: true } | undefined
    // Clusters and sentinels change masters without a new connection.
    const check = (): Promise<void> | undefined => {
      const masters = redis.masters().join()
      if (checked?.masters === masters) return checked.hasPassed ? undefined : checked.done
      const next: NonNullable<typeof checked> = {
        masters,
        done: this.#check(redis).then(
          () => {
            next.hasPassed = true
          },
          (error) => {
            if (checked === next) checked = undefined
            throw error
          },
        ),
      }
      checked = next
      return next.done
    }
    const connect: Deployment['connect'] = (onLost) => redis.connect(onLost).then(check)
    if (redis.isOneEndpoint) return { ...redis, connect }
    const send: Deployment['send'] = (key, args) =>
      redis.send(key, args).then((reply) => check()?.then(() => reply) ?? reply)
    return { ...redis, connect, send }
  }

  async #check(redis: Deployment): Promise<void> {
    const token = new Fetch(this.keys.token(ALL))
    const [said] = await Promise.all([this.#ask(redis), sendFetches(redis, [token], true)])
    const runs = said.every(Boolean) ? (said as string[]) : undefined
    if (!runs) warn(this.source, willNotSay(), 'The cache is cleared whenever this process reconnects.')
    // Without a name, no master can be told from the last connection's.
    const current = said.map((run) => run ?? randomId())
    const isGone = (run: string): boolean => !current.includes(run)
    const hasLost = this.#used.some(isGone)
    const listed = runs && unpackRuns(token.text)

    // Local tiers drop their copies when the journal goes.
    if (hasLost) await redis.send(this.keys.journal, ['DEL', this.keys.journal])
    if (listed ? listed.some(isGone) : hasLost) await redis.send(token.key, ['DEL', token.key])
    // A server that is full refuses this, and can still be read.
    else if (runs && token.reply && listed?.length !== runs.length) await adopt(redis, token, runs).catch(() => {})
    if (hasLost) this.losses++
    this.#used = current
    this.runs = runs
  }

  #ask(redis: Deployment): Promise<(string | undefined)[]> {
    const keys = redis.masters().flatMap((master) => redis.keyOn(master, this.keys.probe) ?? [])
    return Promise.all(keys.map((key) => runOf(redis, key)))
  }
}

async function runOf(redis: Deployment, key: string): Promise<string | undefined> {
  try {
    return RUN_ID.exec(`${await redis.send(key, ['INFO', 'server'])}`)?.[1]
  } catch (error) {
    if (isForbidden(error)) return undefined
    throw error
  }
}

/** For a token that lists no masters, or lacks a new one. */
async function adopt(redis: Deployment, { key, text }: Fetch, runs: readonly string[]): Promise<void> {
  await sendSteps(redis, [new Step('amend', key, text as string, packRuns(text as string, runs))], true)
}

function willNotSay(): WrapError {
  return new WrapError(
    'NO_RUN_ID',
    'Redis does not give its run_id, so a process that starts after a crash or failover cannot tell that invalidations were lost. Allow INFO, or turn persistence off.',
  )
}

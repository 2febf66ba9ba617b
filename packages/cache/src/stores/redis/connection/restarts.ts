import { WrapError, warn } from '@wrap/core'
import { NONE } from '../../../engine/basis.js'
import type { Source } from '../../../engine/policy.js'
import { jobFor } from '../../remote/queue.js'
import { idsOf } from '../../remote/record.js'
import { randomId, type StoreKeys } from '../../remote/store-keys.js'
import { sendFetches, sendSteps, stepOf } from '../protocol/commands.js'
import { isForbidden } from '../protocol/refusals.js'
import type { Deployment } from './deployments.js'

/** Some services answer with zeros. */
const RUN_ID = /^run_id:(?!0*\s*$)(\S+)/m

/**
 * A master that starts from a snapshot, or a replica that takes over, may have tokens back that were destroyed. Either has
 * another `run_id`. The namespace's token lists those of the masters that it has lived on, and ends when one is gone.
 */
export class Restarts {
  /** How often a master that this cache had used was gone. A read that spans that may have a token from either side. */
  losses = 0
  #used: readonly string[] = []

  constructor(
    private readonly keys: StoreKeys,
    private readonly journalKeys: readonly string[],
    private readonly source: Source,
  ) {}

  /** Gives a deployment that lets no reply through from a master that has not been checked. */
  guard(redis: Deployment): Deployment {
    let checked: { readonly masters: string; readonly done: Promise<void>; hasPassed?: true } | undefined
    const root = { key: this.keys.all, runs: '' }
    // Clusters and sentinels change masters without a new connection.
    const check = (): Promise<void> | undefined => {
      const masters = redis.masters().join()
      if (checked?.masters === masters) return checked.hasPassed ? undefined : checked.done
      const next: NonNullable<typeof checked> = {
        masters,
        done: this.#check(redis).then(
          (runs) => {
            root.runs = runs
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
    if (redis.isOneEndpoint) return { ...redis, root, connect }
    const send: Deployment['send'] = (...command) =>
      redis.send(...command).then((reply) => check()?.then(() => reply) ?? reply)
    return { ...redis, root, connect, send }
  }

  /** Gives what a token has after its id: a space and the `run_id` of each master, or nothing if the server will not say. */
  async #check(redis: Deployment): Promise<string> {
    const token = jobFor(this.keys.all)
    const [said] = await Promise.all([this.#ask(redis), sendFetches(redis, [token])])
    const runs = said.every(Boolean) ? (said as string[]) : undefined
    if (!runs) warn(this.source, willNotSay(), 'The cache is cleared whenever this process reconnects.')
    // Without a name, no master can be told from the last connection's.
    const current = said.map((run) => run ?? randomId())
    const isGone = (run: string): boolean => !current.includes(run)
    const hasLost = this.#used.some(isGone)
    const held = token.reply as string | undefined
    const listed = runs && held && held[0] !== '{' ? held.split(' ').slice(1) : NONE
    const suffix = runs ? ` ${runs.join(' ')}` : ''

    // Local tiers drop their copies when the journal goes.
    if (hasLost) await redis.send(this.keys.journal, ['DEL', ...this.journalKeys])
    if (listed.length ? listed.some(isGone) : hasLost) await redis.send(token.key, ['DEL', token.key])
    else if (runs && held && listed.length !== runs.length) {
      // A server that is full refuses this, and can still be read.
      await sendSteps(redis, [stepOf('amend', [token.key], held, idsOf([held]) + suffix)]).catch(() => {})
    }
    if (hasLost) this.losses++
    this.#used = current
    return suffix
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

function willNotSay(): WrapError {
  return new WrapError(
    'NO_RUN_ID',
    'Redis does not give its run_id, so a process that starts after a crash or failover cannot tell that invalidations were lost. Allow INFO, or turn persistence off.',
  )
}

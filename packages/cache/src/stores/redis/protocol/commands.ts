import { createHash } from 'node:crypto'
import type { Job } from '../../remote/queue.js'
import { randomId } from '../../remote/store-keys.js'
import { hashSlotOf } from './hash-slot.js'
import { isRefusal, lacksScript } from './refusals.js'
import { SCRIPT } from './script.js'

// Turns the jobs of one batch into commands, and their replies back. With hash slots, each slot has its own commands.

/** What the cache sends its commands through. */
export interface Endpoint {
  /** Sends a command whose keys are all in the slot of `key`. It always goes to a master: a replica may lag. */
  send(key: string, args: readonly string[], options?: object): Promise<unknown>
  /** The key of the namespace's token, and what a new one has after its id. */
  readonly root?: { readonly key: string; readonly runs: string }
}

/** `set` is a plain command, with a key, a text and a `ttl`. The others are in the script. */
type StepName = 'set' | OfTokens | OfJournal | 'lock' | 'extend'
type OfTokens = 'commit' | 'invalidate' | 'token' | 'finish' | 'amend'
type OfJournal = 'tell' | 'lacks' | 'position' | 'follow'

/** Goes to Redis beside a step's other arguments, since JSON would escape it. */
export class Text {
  constructor(readonly text: string) {}
}

export interface Step extends Job {
  readonly name: StepName
  readonly keys: readonly string[]
  readonly args: readonly unknown[]
}

export function stepOf(name: StepName, keys: readonly string[], ...args: unknown[]): Step {
  const key = keys[0] as string
  return { key, done: undefined, isAnswered: false, reply: undefined, failure: undefined, name, keys, args }
}

let digest: string | undefined

/** Sends the jobs of one slot, and fills them in. A job that Redis refuses gets a `failure`. */
export type Sender<Each> = (redis: Endpoint, jobs: readonly Each[]) => Promise<void>

/** @param options For a command with several records that may be large, whose reply may be long in coming. */
export async function sendFetches(redis: Endpoint, fetches: readonly Job[], options?: object): Promise<void> {
  const command = ['MGET']
  let large = 0
  for (const { key, group } of fetches) {
    command.push(key)
    if (group?.weight) large++
  }
  const texts = (await redis.send(command[1] as string, command, large > 1 ? options : undefined)) as unknown[]
  for (let place = 0; place < fetches.length; place++) {
    const fetch = fetches[place] as Job
    fetch.reply = texts[place] ?? undefined
    fetch.isAnswered = true
  }
}

export function sendSteps(redis: Endpoint, steps: readonly Step[]): Promise<void> {
  const others: Step[] = []
  const commands: Promise<void>[] = []
  for (const step of steps) {
    if (step.name === 'set') commands.push(set(redis, step))
    else others.push(step)
  }
  if (others.length) commands.push(evaluate(redis, others))
  return commands.length === 1 ? (commands[0] as Promise<void>) : allSettledOrThrow(commands)
}

export function bySlot<Each extends Job>(send: Sender<Each>): Sender<Each> {
  return (redis, jobs) => {
    const groups = new Map<number, Each[]>()
    for (const job of jobs) {
      const slot = hashSlotOf(job.key)
      if (!groups.get(slot)?.push(job)) groups.set(slot, [job])
    }
    return allSettledOrThrow(Array.from(groups.values(), (group) => send(redis, group)))
  }
}

async function set(redis: Endpoint, step: Step): Promise<void> {
  const [text, ttl] = step.args as [string, number]
  const command = ttl === Infinity ? ['SET', step.key, text] : ['SET', step.key, text, 'PX', `${ttl}`]
  settle(step, await redis.send(step.key, command).catch((error) => (isRefusal(error) ? error : Promise.reject(error))))
}

async function evaluate(redis: Endpoint, steps: readonly Step[]): Promise<void> {
  digest ??= createHash('sha1').update(SCRIPT).digest('hex')
  const command = ['EVALSHA', digest, '']
  const numbers = new Map<string, number>()
  const texts: string[] = []
  const work: unknown[][] = []
  for (const { name, keys, args } of steps) {
    const places: number[] = []
    for (const key of keys) {
      let number = numbers.get(key)
      if (!number) {
        number = command.push(key) - 3
        numbers.set(key, number)
      }
      places.push(number)
    }
    const step: unknown[] = [name, places]
    for (const argument of args) step.push(argument instanceof Text ? texts.push(argument.text) + 1 : argument)
    work.push(step)
  }
  command[2] = `${numbers.size}`
  command.push(JSON.stringify({ seed: randomId(), all: redis.root?.key, runs: redis.root?.runs, steps: work }))
  for (const text of texts) command.push(text)

  const key = command[3] as string
  let replies: unknown
  try {
    replies = await redis.send(key, command)
  } catch (error) {
    if (!lacksScript(error)) throw error
    replies = await redis.send(key, ['EVAL', SCRIPT, ...command.slice(2)])
  }
  for (let place = 0; place < steps.length; place++) settle(steps[place] as Step, (replies as unknown[])[place])
}

function settle(job: Job, reply: unknown): void {
  job.isAnswered = !(reply instanceof Error)
  if (job.isAnswered) job.reply = reply
  else job.failure = reply
}

async function allSettledOrThrow(commands: readonly Promise<void>[]): Promise<void> {
  for (const outcome of await Promise.allSettled(commands)) if (outcome.status === 'rejected') throw outcome.reason
}

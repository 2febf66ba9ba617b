import type { Job } from '../remote/batcher.js'
import type { Fetch } from '../remote/fetches.js'
import type { Deployment } from './deployment.js'
import { unpack } from './envelope.js'
import { hashSlotOf } from './hash-slot.js'
import { isRefusal, refusesScripts } from './refusals.js'
import { commandFor, type Step } from './scripts.js'

// Turns the jobs of one batch into commands, and their replies back. With hash slots, each slot has its own commands.

/** Lua would copy a longer value, and hash all of it. */
const LONGEST_IN_SCRIPT = 32_000

export function sendFetches(redis: Deployment, fetches: readonly Fetch[], hasSlots: boolean): Promise<void> {
  return forEachSlot(fetches, hasSlots, async (group) => {
    const key = (group[0] as Fetch).key
    const command = [hasSlots && group.length === 1 ? 'GET' : 'MGET']
    for (const fetch of group) command.push(fetch.key)
    const sending = redis.send(key, command)
    const texts = command[0] === 'GET' ? [await sending.catch(absentIfNoText)] : ((await sending) as unknown[])
    for (let place = 0; place < group.length; place++) {
      const fetch = group[place] as Fetch
      fetch.text = texts[place]
      fetch.reply = unpack(fetch.text)
      fetch.isAnswered = true
    }
  })
}

/** A step that Redis refuses gets a `failure`. */
export function sendSteps(redis: Deployment, steps: readonly Step[], hasSlots: boolean): Promise<void> {
  if (!steps.some(isLarge)) return forEachSlot(steps, hasSlots, (group) => evaluate(redis, group))
  // These go first, since a later step may free their lock.
  const large = steps.filter(isLarge).map(async (step) => {
    const { key, first, second } = step
    settle(
      step,
      await redis.send(key, second ? ['SET', key, first, 'PX', second] : ['SET', key, first]).catch(refusalOnly),
    )
  })
  const others = steps.filter((step) => !isLarge(step))
  return allSettledOrThrow([...large, sendSteps(redis, others, hasSlots)])
}

/** A `follow` step by itself needs no script. */
export async function sendFollow(redis: Deployment, [step]: readonly Step[]): Promise<void> {
  const { key, first, second } = step as Step
  settle(step as Step, await redis.send(key, ['XRANGE', key, first, '+', 'COUNT', second]).catch(refusalOnly))
}

/** Without scripts, it deletes the journal in place of telling it. The second pass does that after the tokens, too. */
export async function sendInvalidation(redis: Deployment, steps: readonly Step[], hasSlots: boolean): Promise<void> {
  try {
    await sendSteps(redis, steps, hasSlots)
  } catch (error) {
    if (!refusesScripts(error)) throw error
    const send = (step: Step): Promise<unknown> => redis.send(step.key, [step.name === 'get' ? 'GET' : 'DEL', step.key])
    await Promise.all(steps.map(send))
    const replies = await Promise.all(steps.map(send))
    for (const [place, step] of steps.entries()) settle(step, step.name === 'get' ? replies[place] : 0)
  }
}

async function evaluate(redis: Deployment, steps: readonly Step[]): Promise<void> {
  const replies = (await redis.send((steps[0] as Step).key, commandFor(steps))) as unknown[]
  steps.forEach((step, place) => {
    settle(step, replies[place])
  })
}

function settle(job: Job, reply: unknown): void {
  job.isAnswered = !(reply instanceof Error)
  if (job.isAnswered) job.reply = reply
  else job.failure = reply
}

function forEachSlot<Each extends Job>(
  jobs: readonly Each[],
  hasSlots: boolean,
  send: (group: readonly Each[]) => Promise<void>,
): Promise<void> {
  if (!hasSlots && jobs.length) return send(jobs)
  const bySlot = new Map<number, Each[]>()
  for (const job of jobs) {
    const slot = hashSlotOf(job.key)
    if (!bySlot.get(slot)?.push(job)) bySlot.set(slot, [job])
  }
  return allSettledOrThrow(Array.from(bySlot.values(), send))
}

async function allSettledOrThrow(commands: readonly Promise<void>[]): Promise<void> {
  for (const outcome of await Promise.allSettled(commands)) if (outcome.status === 'rejected') throw outcome.reason
}

function isLarge({ name, first }: Step): boolean {
  return name === 'set' && first.length > LONGEST_IN_SCRIPT
}

function refusalOnly(error: unknown): unknown {
  if (!isRefusal(error)) throw error
  return error
}

/** As `MGET` does. */
function absentIfNoText(error: unknown): null {
  if (`${error}`.includes('WRONGTYPE')) return null
  throw error
}

import { hash } from 'node:crypto'
import { once } from 'node:events'
import { Agent, request as send } from 'node:http'
import { text } from 'node:stream/consumers'
import { isRead, type Request } from './workload.js'

export const CALLERS = 8

/** What a read was told. */
export interface Answer {
  readonly digest: string
  /** Whether a write was under way, so that the answer could have gone either way. */
  readonly hasRaced: boolean
}

const agent = new Agent({ keepAlive: true })
/** The times of new rows differ between databases. The older ones are all in 2020. */
const NEW_TIME = /"(?!2020)\d{4}-[\d-]+T[\d:.]+Z"/g

async function digestOf({ method, path, user, body }: Request, port: number): Promise<string> {
  const sent = send({ host: '127.0.0.1', port, agent, method, path, headers: user ? { user } : {} })
  const [response] = await once(sent.end(body && JSON.stringify(body)), 'response')
  const answer = await text(response)
  if (answer === 'null') throw new Error(`${method} ${path} found nothing.`)
  return hash('sha1', answer.replace(NEW_TIME, ''), 'base64')
}

/**
 * Sends requests to the processes in turn. Reads overlap. A write races with the two reads before it, and later requests
 * wait for all three. So every other read has one right answer, and an entry that lost a race shows in those.
 */
export async function visit(requests: readonly Request[], ports: readonly number[]): Promise<(Answer | undefined)[]> {
  const answers: (Answer | undefined)[] = requests.map(() => undefined)
  async function sendAll(start: number, end: number, hasRaced: boolean): Promise<void> {
    const queue = requests.slice(start, end).entries()
    async function call(): Promise<void> {
      for (const [offset, request] of queue) {
        const digest = await digestOf(request, ports[(start + offset) % ports.length] as number)
        if (isRead(request)) answers[start + offset] = { digest, hasRaced }
      }
    }
    await Promise.all(Array.from({ length: CALLERS }, call))
  }

  let next = 0
  for (const [place, request] of requests.entries()) {
    if (isRead(request)) continue
    const race = Math.max(next, place - 2)
    await sendAll(next, race, false)
    next = place + 1
    await sendAll(race, next, true)
  }
  await sendAll(next, requests.length, false)
  return answers
}

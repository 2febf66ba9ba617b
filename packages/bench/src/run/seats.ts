import { availableParallelism } from 'node:os'

export interface Disposable {
  dispose(): Promise<void>
}

/** Takes over a process or a server, to stop it when the measuring ends. */
export type Own = <Part extends Disposable>(part: Part) => Part

/**
 * One contender's place in a measurement: its processes and servers, and what its rounds gave. A failure is reported, and
 * costs the contender all its figures and the command its exit code, but the others go on.
 */
export class Seat<Sample> {
  #samples: Sample[] | undefined = []
  #round: (() => Promise<Sample>) | undefined
  readonly #parts: Disposable[] = []

  constructor(private readonly prepare: (own: Own) => Promise<() => Promise<Sample>>) {}

  /** Absent after a failure. */
  get samples(): readonly Sample[] | undefined {
    return this.#samples
  }

  open(): Promise<void> {
    return this.#attempt(async () => {
      this.#round = await this.prepare((part) => {
        this.#parts.unshift(part)
        return part
      })
    })
  }

  takeTurn(counts = true): Promise<void> {
    return this.#attempt(async () => {
      const sample = await (this.#round as () => Promise<Sample>)()
      if (counts) this.#samples?.push(sample)
    })
  }

  async close(): Promise<void> {
    for (const part of this.#parts.splice(0)) await part.dispose()
  }

  async #attempt(step: () => Promise<void>): Promise<void> {
    try {
      if (this.#samples) await step()
    } catch (error) {
      console.error(`\n${(error as Error).message}`)
      process.exitCode = 1
      this.#samples = undefined
      await this.close()
    }
  }
}

/** Each round starts with the next seat, so that a slow spell of the machine falls on each alike. */
export function inTurn<Item>(seats: readonly Item[], round: number): Item[] {
  const first = round % seats.length
  return [...seats.slice(first), ...seats.slice(0, first)]
}

/** For what is not timed. More at once would only starve the processes. */
export async function onEveryCore<Item>(items: readonly Item[], task: (item: Item) => Promise<void>): Promise<void> {
  const queue = items.values()
  async function work(): Promise<void> {
    for (const item of queue) await task(item)
  }
  await Promise.all(Array.from({ length: availableParallelism() }, work))
}

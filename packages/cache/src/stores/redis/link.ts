import { NONE, type Position, type Stand, type Tokens } from '../../engine/basis.js'
import type { Events } from '../../engine/events.js'
import type { Lifetimes } from '../../engine/store.js'
import { answered } from '../remote/queue.js'
import { MARGIN, MONTH, type StoreKeys } from '../remote/store-keys.js'
import type { Options } from './connection/client.js'
import { CHARACTERS_TO_A_KEY, Masters } from './connection/masters.js'
import { Restarts } from './connection/restarts.js'
import { stepOf } from './protocol/commands.js'
import { keyInSlotOf } from './protocol/hash-slot.js'

/** The journal outlasts the last load that used it by the time of its entry, within these bounds. */
const JOURNAL_LIFE = { least: 60_000, most: 86_400_000 }
/** Stands in for no expiry, which would take `PERSIST`. */
const NO_END = 600 * MONTH

/** What the parts of a store on Redis have in common: the way to the server, and where its journal was last seen. */
export class RedisLink {
  readonly masters: Masters
  readonly restarts: Restarts
  /** The journal, its head and the record of the lease, which are in one hash slot. */
  readonly journalKeys: readonly [string, string, string]
  readonly headKey: string
  /** The latest that was seen, and so earlier than the data that is read from now on. */
  position: Position | undefined
  #head: unknown
  #askingForPosition: Promise<Position | undefined> | undefined

  constructor(
    options: Options,
    readonly keys: StoreKeys,
    readonly events: Events,
    timeout: number,
  ) {
    const { journal, prefix } = keys
    this.headKey = keyInSlotOf(journal, `${prefix}head:`)
    this.journalKeys = [journal, this.headKey, keyInSlotOf(journal, `${prefix}lease:`)]
    this.restarts = new Restarts(keys, this.journalKeys.slice(0, 2), events)
    this.masters = new Masters(options, this.restarts, keys.probe, timeout, events)
  }

  /** Reads the journal's head, or hears that there is none. */
  notePosition(head: unknown): Position | undefined {
    if (head === this.#head) return this.position
    const [journal, count] = typeof head === 'string' ? head.split(' ') : NONE
    this.#head = head
    this.position = journal ? { journal, count: Number(count) } : undefined
    return this.position
  }

  /** For a load that found no journal. Never rejects. */
  askForPosition(lifetimes: Lifetimes): Promise<Position | undefined> {
    if (this.#askingForPosition) return this.#askingForPosition
    const step = this.masters.run(stepOf('position', this.journalKeys, lifeOfJournal(lifetimes)))
    this.#askingForPosition = (step.done as Promise<void>).then(() => {
      this.#askingForPosition = undefined
      return this.notePosition(step.reply)
    })
    return this.#askingForPosition
  }

  /** Gets tokens, and makes those that are missing. Never rejects. */
  async askForTokens(names: readonly string[], lifeOf: (place: number) => number): Promise<Tokens> {
    const steps = names.map((name, place) => this.masters.run(stepOf('token', [this.keys.token(name)], lifeOf(place))))
    await answered(steps)
    return steps.map(({ reply }) => reply as string | undefined)
  }

  /** Whether the journal has certainly not named those that stand on a position. It is asked after this call. */
  async journalLacks(stands: ReadonlyMap<string, Stand>, life = JOURNAL_LIFE.least): Promise<boolean> {
    const asked = [...stands].flatMap(([name, { position }]) =>
      position ? { key: this.keys.token(name), position } : [],
    )
    if (!asked[0]) return true
    const counts = asked.map(({ position }) => position.count)
    const keys = asked.map(({ key }) => key)
    const step = stepOf('lacks', this.journalKeys, asked[0].position.journal, keys, counts, life)
    await this.masters.run(step, asked.length * CHARACTERS_TO_A_KEY).done
    return step.reply === 1
  }
}

/** How long a token must last for an entry, and for the next load of one that is built on it. The script doubles this. */
export function lifeOfToken(lifetime: number, { loadTime }: Pick<Lifetimes, 'loadTime'>): number {
  return Math.ceil(Math.min(lifetime + loadTime + MARGIN, NO_END))
}

export function lifeOfJournal({ lifetime, loadTime }: Pick<Lifetimes, 'lifetime' | 'loadTime'>): number {
  return Math.ceil(Math.min(Math.max(lifetime, JOURNAL_LIFE.least), JOURNAL_LIFE.most) + loadTime)
}

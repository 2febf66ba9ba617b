import { type Stand, standsOf } from '../../engine/basis.js'
import type { Lifetimes, MaybePromise, Write } from '../../engine/store.js'
import { type Key, namesOfKey, slotOf } from '../../keys/key.js'
import type { ForgetfulMap } from '../../keys/maps.js'
import { unserializable } from '../remote/health.js'
import type { Expected } from '../remote/reader.js'
import { fit, MONTH, storeTtl } from '../remote/store-keys.js'
import { lifeOfJournal, lifeOfToken, type RedisLink } from './link.js'
import { stepOf, Text } from './protocol/commands.js'
import { bodyOf, recordOf } from './protocol/redis-record.js'

/** Lua would copy a longer record, and hash all of it. */
const LONGEST_IN_SCRIPT = 32_000

/** Stores entries on Redis, unless something that they stand on has been invalidated. */
export class Commits {
  /** By slot, those that take several round trips. The entry's next read waits for them. */
  readonly staged = new Map<string, Promise<unknown>>()

  constructor(
    private readonly link: RedisLink,
    private readonly expected: ForgetfulMap<Expected>,
  ) {}

  /** Gives nothing unless a read of these keys would overtake a commit. */
  underWayFor(keys: readonly Key[]): Promise<unknown> | undefined {
    const commits = keys.flatMap((key) => this.staged.get(fit(slotOf(key))) ?? [])
    return commits.length ? Promise.all(commits) : undefined
  }

  /** Says whether it was stored. Never rejects. */
  send(write: Write, slot: string, lifetimes: Lifetimes): MaybePromise<boolean> {
    const { link } = this
    const stands = standsOf(write.basis)
    if (!stands) return false
    const own = namesOfKey(write.key).length
    const names = [...stands.keys()]
    const text = names.length > own ? JSON.stringify(names.slice(own)) : ''
    // Also if it is refused: the next load then reads their tokens with the entry, and needs no journal.
    if (text && this.expected.get(slot)?.text !== text) this.expected.set(slot, { names: names.slice(own), text })
    let body: string
    try {
      body = bodyOf(write, text)
    } catch (error) {
      link.events.failed(unserializable(error))
      return false
    }

    const life = lifeOfToken(write.lifetime, lifetimes)
    // Each load of an entry may depend on new names, so their tokens must end even if the entry does not.
    const lives: Lives = [own, life, Math.min(life, MONTH), lifeOfJournal(lifetimes)]
    const entryKey = link.keys.entryPrefix + slot
    const ttl = storeTtl(write.lifetime)
    if (link.masters.hasSlots || body.length > LONGEST_IN_SCRIPT)
      return this.#follow(slot, this.#inStages(stands, lives, entryKey, body, ttl))

    const idsAndCounts: (string | number)[] = []
    let mark = ''
    for (const { token, position } of stands.values()) {
      idsAndCounts.push(token ?? '', position?.count ?? -1)
      mark = position?.journal ?? mark
    }
    const keys = (link.journalKeys as readonly string[]).concat(entryKey, link.keys.tokens(names))
    const step = stepOf('commit', keys, idsAndCounts, mark, lives, new Text(body), ttl === Infinity ? 0 : ttl)
    return (link.masters.run(step, body.length).done as Promise<void>).then(() => step.reply === 1)
  }

  async idle(): Promise<void> {
    while (this.staged.size) await Promise.all(this.staged.values())
    await this.link.masters.idle()
  }

  /** The journal is asked after the tokens are in hand: an invalidation that is not in it yet has still to destroy them. */
  async #inStages(
    stands: ReadonlyMap<string, Stand>,
    [own, life, lifeOfOthers, journalLife]: Lives,
    entryKey: string,
    body: string,
    ttl: number,
  ): Promise<boolean> {
    const { link } = this
    const found = await link.askForTokens([...stands.keys()], (place) => (place < own ? life : lifeOfOthers))
    const areInPlace = [...stands.values()].every(
      ({ token }, place) => found[place] && (token ?? found[place]) === found[place],
    )
    if (!areInPlace || !(await link.journalLacks(stands, journalLife))) return false
    const step = link.masters.run(stepOf('set', [entryKey], recordOf(found.join(''), body), ttl), body.length)
    await step.done
    return step.isAnswered
  }

  #follow(slot: string, commit: Promise<boolean>): Promise<boolean> {
    const followed = Promise.all([commit, this.staged.get(slot)]).then(([isStored]): boolean => {
      if (this.staged.get(slot) === followed) this.staged.delete(slot)
      return isStored
    })
    this.staged.set(slot, followed)
    return followed
  }
}

/** How long the tokens of an entry must last: the first so many are its key's own. */
type Lives = readonly [ownCount: number, ofOwn: number, ofOthers: number, ofJournal: number]

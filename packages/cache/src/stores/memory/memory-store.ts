import { WrapError } from '@wrap/core'
import { type Basis, basisOf, NONE, namesOf, type Position } from '../../engine/basis.js'
import type {
  Alias,
  Claim,
  ClaimRequest,
  Entry,
  Inspection,
  Nearby,
  Reading,
  Remains,
  Shelf,
  Since,
  Store,
  Write,
} from '../../engine/store.js'
import { ALL, type Key, namesOfKey, sameItems, slotOf } from '../../keys/key.js'
import { ForgetfulMap } from '../../keys/maps.js'
import { type Bounds, EntryMap, type Stored, Sweeper } from './entries.js'
import { Journal } from './journal.js'
import { sizeOf, sizeOfEntry } from './size.js'

const WEIGHT_OF_THE_DEAD = 250_000

/** Keeps entries in this process, the least recently used going first. Here all names stand on a position. */
export class MemoryStore implements Store, Nearby {
  readonly isInProcess = true
  readonly nearby: Nearby = this
  readonly shelf: Shelf = {
    position: () => this.journal.position,
    find: (key) => this.peek(key),
    holds: (basis) => this.holds(basis),
    keep: (entry) => this.keep(entry, entry.freshUntil - Date.now()),
  }
  readonly entries: EntryMap
  readonly journal: Journal
  readonly #sweeper: Sweeper
  /** By slot, the latest entries that were dropped as invalidated or expired, for `explain` and the cause of a miss. */
  readonly #dead = new ForgetfulMap<Omit<Entry, 'snapshot'>>(WEIGHT_OF_THE_DEAD, sizeOfEntry)
  readonly #records = new Map<string, { text: string; keptUntil: number }>()
  #basesUnderWay: () => Iterable<Basis> = () => NONE

  /** @param spell As in `Journal`, for a local tier. */
  constructor(bounds: Bounds, spell?: (name: string) => string) {
    this.entries = new EntryMap(bounds)
    this.journal = new Journal(() => {
      this.#sweeper.sweep()
      for (const basis of this.#basesUnderWay()) this.journal.vouchesFor(basis)
    }, spell)
    this.#sweeper = new Sweeper(this.entries, this.journal, (entry) => this.#bury(entry))
  }

  keepTrackOf(bases: () => Iterable<Basis>): void {
    this.#basesUnderWay = bases
  }

  peek(key: Key, alias?: Alias): Stored | undefined {
    const entry = this.#find(key)
    if (!entry || !isFresh(entry)) return undefined
    if (alias) this.entries.addAlias(entry, alias)
    return entry
  }

  peekAlias(method: object, argument: unknown): Stored | undefined {
    const entry = this.entries.getByAlias(method, argument)
    if (!entry || !this.canServe(entry)) return undefined
    this.entries.noteUse(entry)
    return entry
  }

  canServe(entry: Stored): boolean {
    const { journal } = this
    return (entry.basis.checkedAt === journal.position || journal.vouchesFor(entry.basis)) && isFresh(entry)
  }

  read(keys: readonly Key[]): Reading[] {
    const readings: Reading[] = []
    for (const key of keys) {
      const entry = this.#find(key)
      readings.push(
        entry && Date.now() < entry.keptUntil ? { entry } : { fate: () => this.#remainsOf(key)?.invalidated },
      )
    }
    return readings
  }

  claim(request: ClaimRequest): Claim {
    return new MemoryClaim(this, request)
  }

  /** Stores an entry, unless something that it stands on has been invalidated. */
  keep(entry: Entry, lifetime: number, alias?: Alias): boolean | WrapError {
    const { key, snapshot, basis } = entry
    if (!this.journal.vouchesFor(basis)) return false
    const bytes = sizeOf(snapshot) + sizeOfEntry(entry)
    if (bytes > this.entries.bounds.maxBytes)
      return new WrapError(
        'TOO_LARGE',
        "the result takes more than the cache's maxBytes. Raise that, or use a smaller part of it.",
      )

    const keptUntil = Date.now() + lifetime
    this.#sweeper.noteWrite(keptUntil)
    // Or an earlier entry's end would be taken for this one's.
    if (!this.#dead.isEmpty) this.#dead.delete(slotOf(key))
    this.entries.set(entry, keptUntil, bytes, alias)
    return true
  }

  holds(basis: Basis): boolean {
    return this.journal.vouchesFor(basis)
  }

  inspect(key: Key): Inspection {
    return { remains: this.#remainsOf(key) }
  }

  readRecords(names: readonly string[]): (string | undefined)[] {
    return names.map((name) => {
      const record = this.#records.get(name)
      return record && Date.now() < record.keptUntil ? record.text : undefined
    })
  }

  writeRecord(name: string, text: string, lifetime: number): void {
    this.#records.set(name, { text, keptUntil: Date.now() + lifetime })
  }

  async invalidate(names: readonly string[]): Promise<void> {
    const count = this.journal.position.count + 1
    for (const name of names) this.journal.add(name, count)
    this.moveTo({ journal: '', count }, names.includes(ALL))
  }

  /** Call it when names have been added to the journal. */
  moveTo(position: Position, isCleared: boolean): void {
    this.journal.moveTo(position)
    if (isCleared) this.#sweeper.sweep()
    else this.#sweeper.noteInvalidation()
  }

  close(): Promise<void> {
    return this.invalidate([ALL])
  }

  #find(key: Key): Stored | undefined {
    const entry = this.entries.byKey.get(key)
    if (!entry) return undefined
    if (!this.journal.vouchesFor(entry.basis)) {
      this.entries.delete(entry)
      this.#bury(entry)
      return undefined
    }
    this.entries.noteUse(entry)
    return sameItems(entry.key.tags, key.tags) ? entry : undefined
  }

  #bury({ key, freshUntil, basis }: Entry): void {
    // A tier asks Redis.
    if (this.journal.position.journal === '') this.#dead.set(slotOf(key), { key, freshUntil, basis })
  }

  #remainsOf(key: Key): Remains | undefined {
    const entry: (Omit<Entry, 'snapshot'> & Partial<Entry>) | undefined =
      this.entries.byKey.get(key) ?? this.#dead.get(slotOf(key))
    if (!entry || !sameItems(entry.key.tags, key.tags)) return undefined
    const { snapshot, freshUntil, basis } = entry
    const invalidated = this.journal.namedIn(basis)
    // The journal may have forgotten what ended it.
    if (!snapshot && !invalidated.length && Date.now() < freshUntil) return undefined
    return { snapshot, freshUntil, names: namesOf(basis), invalidated }
  }
}

/** A load in this process only notes where the journal stands. */
class MemoryClaim implements Claim {
  readonly bases: Basis[] = []
  readonly position: Position

  constructor(
    private readonly store: MemoryStore,
    private readonly request: ClaimRequest,
  ) {
    this.position = store.journal.position
    for (const { key } of request.misses) this.bases.push(basisOf(namesOfKey(key), undefined, this.position))
  }

  now(): Since {
    return { position: this.store.journal.position }
  }

  standOn(lists: readonly (readonly string[])[], { position }: Since = this.store.journal): Basis[] {
    return lists.map((names) => basisOf(names, undefined, position))
  }

  invalidate(names: readonly string[]): Promise<void> {
    const { store, request } = this
    const unforeseen = new Set(names.filter((name) => !request.invalidates?.has(name)))
    // One that is invalidated already has met another write, which may have been the later one.
    const areSpared = this.bases.map((basis) => store.holds(basis) && !basis.names.some((name) => unforeseen.has(name)))
    const invalidating = store.invalidate(names)
    for (const [place, basis] of this.bases.entries())
      if (areSpared[place]) this.bases[place] = basisOf(basis.names, undefined, store.journal.position)
    return invalidating
  }

  commit(writes: readonly Write[]): (boolean | WrapError)[] {
    return writes.map((write) => this.store.keep(write, write.lifetime, write.alias))
  }
}

/** A local tier keeps a copy for less long than its entry is fresh. */
function isFresh({ freshUntil, keptUntil }: Stored): boolean {
  return keptUntil === Infinity && freshUntil === Infinity ? true : Date.now() < Math.min(freshUntil, keptUntil)
}

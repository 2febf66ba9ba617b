import { ALL, type Key, namesOfKey, tagName } from '../../keys/key.js'
import { plainText } from '../../keys/key-text.js'
import { ownCopy } from '../../values/own-copy.js'
import { Snapshot } from '../../values/snapshot.js'
import { type Basis, basisOf, joined, NONE, namesOf, type Position } from '../basis.js'
import { checkDependencyCount, type Dependencies } from '../context/dependencies.js'
import type { Frame } from '../context/frames.js'
import { changesAround } from '../context/writes.js'
import type { Entry, MaybePromise, Shelf, Since } from '../store.js'
import type { EngineState } from './state.js'

type Tags = string | number | readonly (string | number)[]

/** A load, or a part of its work. */
export interface Dependent {
  /**
   * Gives the entry more tags. Await it before reading the data: it is reached by any invalidation that begins
   * afterwards. It never rejects. If the store fails, the result is not stored.
   *
   * @example await currentLoad()?.dependOn(['user-7'])
   */
  dependOn(tags: Tags): Promise<void>
  /**
   * Runs a piece of the load, or gives the text that it gave an earlier one, until any tag of the piece is invalidated.
   * Either way the load gets those tags. Only a cache in memory or with a local tier keeps pieces, and never in its store.
   *
   * @param name Must say all that the text depends on, since no `keySpecifier` or `version` is added.
   * @param run Gives `undefined` to have nothing kept. Only the tags that it gives to `piece` are the piece's.
   */
  reuse(name: string, run: Run): Promise<string | undefined>
}

/** Its tags count from when it began. A load that ends before it does is not stored. */
export interface LoadSnapshot extends Dependent {
  end(): void
}

/** A piece, as an entry's data. */
interface Kept {
  readonly text: string
  /** From before it was read. Unlike that of a basis, it is never moved on. */
  readonly since: Position
  /** By `Date.now()`. */
  readonly readAt: number
}

type Run = (piece: Dependent, mayBeKept: boolean) => Promise<string | undefined>

/** Hands a load the tags of its whole method, of a piece of that, or of a snapshot. */
export class Work implements Dependent {
  /**
   * @param snapshot Given if its tags count from an earlier time.
   * @param parts Given for a piece: what it stands on. That is positions alone, since it may outlast a token.
   */
  constructor(
    private readonly engine: EngineState,
    private readonly frame: Frame,
    private readonly snapshot?: Since,
    private readonly parts?: Basis[],
  ) {}

  async dependOn(tags: Tags): Promise<void> {
    const { dependencies } = this.frame
    if (!dependencies?.isOpen) return
    try {
      const texts = (Array.isArray(tags) ? tags : [tags]).map((tag) => ownCopy(plainText(tag, 'dependOn: a tag')))
      const asking =
        this.parts || this.snapshot ? this.#standOn(dependencies, texts.map(tagName)) : dependencies.addTags(texts)
      if (asking) await asking
    } catch (problem) {
      dependencies.refuse(problem)
    }
  }

  async reuse(name: string, run: Run): Promise<string | undefined> {
    const { engine, frame } = this
    const { shelf } = engine.store
    const key: Key = { text: plainText(name, "reuse: a piece's name"), variant: 'piece', tags: NONE }
    if (!shelf || !takesPieces(frame.dependencies)) return run(this, false)

    const finding = shelf.find(key)
    const found = finding instanceof Promise ? await finding : finding
    if (found && takesPieces(frame.dependencies) && this.#suits(found, frame.dependencies, shelf)) {
      this.#take(found.basis, frame.dependencies)
      return (found.snapshot.data as Kept).text
    }

    const [since, readAt] = [this.#position(), Date.now()]
    const parts = [basisOf([ALL], undefined, since)]
    const text = await run(new Work(engine, frame, this.snapshot, parts), true).finally(() =>
      this.parts?.push(...parts),
    )
    if (typeof text === 'string' && since && takesPieces(frame.dependencies)) {
      const snapshot = new Snapshot(
        'json',
        { text: ownCopy(text), since, readAt } satisfies Kept,
        engine.settings.classes,
      )
      const freshUntil = readAt + ttlOf(frame.dependencies)
      shelf.keep({ key, snapshot, freshUntil, basis: joined(parts) })
    }
    return text
  }

  async beginSnapshot(): Promise<LoadSnapshot> {
    const { engine, frame } = this
    const work = new Work(engine, frame, await frame.dependencies?.claim?.now())
    const snapshot: LoadSnapshot = {
      dependOn: (tags) => work.dependOn(tags),
      reuse: (name, run) => work.reuse(name, run),
      end: () => void frame.dependencies?.snapshots?.delete(snapshot),
    }
    if (frame.dependencies) frame.dependencies.snapshots = (frame.dependencies.snapshots ?? new Set()).add(snapshot)
    return snapshot
  }

  #position(): Position | undefined {
    return this.snapshot ? this.snapshot.position : this.engine.store.shelf?.position()
  }

  #standOn(dependencies: Dependencies, names: readonly string[]): MaybePromise<void> {
    checkDependencyCount(names.length)
    this.parts?.push(basisOf(names, undefined, this.#position()))
    return dependencies.standOn(names, this.snapshot)
  }

  /** An entry that has expired or was invalidated by hand is to be read anew, so a piece from before will not do for it. */
  #suits({ basis, snapshot }: Entry, dependencies: Dependencies, shelf: Shelf): boolean {
    const { claimRequest, ownTags } = dependencies
    const { since, readAt } = snapshot.data as Kept
    if (Date.now() - readAt >= ttlOf(dependencies)) return false
    const own = claimRequest?.misses.flatMap(({ key }) => namesOfKey(key)) ?? []
    for (const tag of ownTags ?? NONE) own.push(tagName(tag))
    if (!shelf.holds(basisOf(own, undefined, since))) return false
    return !this.engine.holds.current()?.some(({ changes }) => changes.touch(namesOf(basis)))
  }

  #take(basis: Basis, dependencies: Dependencies): void {
    dependencies.inherit(basis)
    this.parts?.push(basis)
    // It may be newer than the snapshot.
    if (this.snapshot) this.#standOn(dependencies, [...namesOf(basis)])
  }
}

/** One that follows from the result is not known in time. */
function ttlOf({ policy: { ttl = Infinity }, claimRequest }: Dependencies): number {
  return typeof ttl === 'number' ? Math.min(ttl, claimRequest?.lifetime ?? 0) : 0
}

/** Only a read that is on its way to being stored does. Tags from its result would come too late for `#suits`. */
function takesPieces(dependencies: Dependencies | undefined): dependencies is Dependencies {
  if (!dependencies?.isSound || dependencies.whyNotStored !== undefined || !ttlOf(dependencies)) return false
  return !(dependencies.claimRequest?.invalidates || dependencies.claimRequest?.hasLateTags || changesAround())
}

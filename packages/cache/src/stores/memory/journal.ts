import { TextMap } from '@wrap/core/internal'
import { type Basis, type Position, partsOf } from '../../engine/basis.js'

/** Past this many names, or characters in them, the older half is forgotten. */
const MOST_NAMES = 20_000
const MOST_CHARACTERS = 4_000_000

/** The latest invalidations that this process knows of: its own or, in a local tier, those that it has read on Redis. */
export class Journal {
  position: Position = { journal: '', count: 0 }
  /** Each with the count of its latest invalidation, oldest first. */
  readonly #names = new TextMap<string, number>()
  #characters = 0
  #forgottenUpTo = 0
  /** The count of the latest name that is not spelt as in a basis. */
  #lastRespelt = 0

  /**
   * @param beforeForgetting Must have all bases that are to last vouched for.
   * @param spell How the names that it is given are spelt. Where that differs, it has a `%`.
   */
  constructor(
    private readonly beforeForgetting: () => void,
    private readonly spell?: (name: string) => string,
  ) {}

  /** From here on. Whatever is older counts as invalidated. */
  restart(position: Position): void {
    this.position = position
    this.#forgottenUpTo = position.count
    this.#names.clear()
    this.#characters = 0
    this.#lastRespelt = 0
  }

  /** Call `moveTo` once all up to a position have been added. */
  add(name: string, count: number): void {
    if (!this.#names.delete(name)) this.#characters += name.length
    this.#names.set(name, count)
    if (this.spell && name.includes('%')) this.#lastRespelt = count
  }

  moveTo(position: Position): void {
    this.position = position
    if (this.#names.size <= MOST_NAMES && this.#characters <= MOST_CHARACTERS) return
    this.beforeForgetting()
    for (const [name, count] of [...this.#names].slice(0, Math.ceil(this.#names.size / 2))) {
      this.#names.delete(name)
      this.#characters -= name.length
      this.#forgottenUpTo = count
    }
  }

  /** Whether none of a basis's names has been invalidated. It looks at each part once for each position. */
  vouchesFor(basis: Basis): boolean {
    const now = this.position
    if (basis.checkedAt === now) return true
    if (!basis.parts.length) {
      if (this.#moveOn(basis)) basis.checkedAt = now
      return basis.checkedAt === now
    }
    basis.checkedAt = now
    const unchecked = [basis]
    for (const each of unchecked) {
      if (each.names.length && !this.#moveOn(each)) {
        for (const doubted of unchecked) doubted.checkedAt = undefined
        return false
      }
      for (const part of each.parts) {
        if (part.checkedAt !== now) unchecked.push(part)
        part.checkedAt = now
      }
    }
    return true
  }

  /** Those of a basis's names that it knows to have been invalidated. */
  namedIn(basis: Basis): string[] {
    return [...partsOf(basis)].flatMap(({ names, position }) =>
      names.filter((name) => this.#has(name, position?.count ?? 0)),
    )
  }

  /** Moves a basis to the latest position, unless one of its own names may have been invalidated. Says whether it is there. */
  #moveOn(basis: Basis): boolean {
    const { names, position } = basis
    if (position?.journal !== this.position.journal || position.count < this.#forgottenUpTo) return false
    if (position.count >= this.position.count) return true
    for (const name of names) if (this.#has(name, position.count)) return false
    basis.position = this.position
    return true
  }

  #has(name: string, since: number): boolean {
    return (this.#names.get(this.spell && this.#lastRespelt > since ? this.spell(name) : name) ?? 0) > since
  }
}

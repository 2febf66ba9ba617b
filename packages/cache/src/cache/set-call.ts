import { type Item, Request } from '../engine/request.js'
import { chunksOf } from '../scheduling/chunks.js'
import type { Classes } from '../values/classes.js'
import { Snapshot } from '../values/snapshot.js'

/** A put whose method has its values ready. */
export class SetCall extends Request {
  readonly kind = 'set'
  readonly items: readonly Item[]
  readonly #copies: unknown[]

  /** @param values One for each item of `read`, whose keys have been made. */
  constructor(read: Request, values: readonly unknown[], classes: Classes) {
    super(read.policy, undefined)
    this.items = read.items
    this.owner = read.owner
    this.#copies = values.map((value) => copyOf(value, read.policy.serialize, classes))
    this.invalidation = () => ({ keys: this.items.map(({ key }) => key.text), tags: [], all: false })
  }

  makeKeys(): void {}

  async run(): Promise<void> {}

  override valuesOf(): unknown[] {
    return this.#copies
  }

  override resultOf(): void {}

  /** In several runs, each one's invalidation would end the entries of the others. */
  override batchesOf<Part>(parts: readonly Part[]): (readonly Part[])[] {
    return chunksOf(parts, Infinity)
  }
}

/** The value's owner may change it while the store is being asked. One that has no copy is warned of later. */
function copyOf(value: unknown, serialize: boolean, classes: Classes): unknown {
  try {
    return Snapshot.of(value, serialize, classes).take()
  } catch {
    return value
  }
}

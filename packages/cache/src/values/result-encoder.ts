import { LIMITS } from '../limits.js'
import type { Classes } from './classes.js'
import { Encoder } from './encode.js'
import { jsonLength } from './json-length.js'
import { BARE_OBJECT, type Entries, EXTENDED, type Kind, MARK } from './kinds.js'
import { ownCopy } from './own-copy.js'

/** How many times its least size a value can take as JSON, with room to spare: a long number takes 13. */
const MOST_GROWTH = 32

/** Makes a tree from which `decode` builds an equal value. */
export class ResultEncoder extends Encoder {
  constructor(classes: Classes) {
    super(classes, 'result', LIMITS.valueSize)
  }

  protected override encode(value: unknown, depth: number): unknown {
    const tree = super.encode(value, depth)
    if (depth === 0 && this.size * MOST_GROWTH > LIMITS.valueSize) this.checkSize(jsonLength(tree))
    return typeof tree === 'string' ? ownCopy(tree) : tree
  }

  protected override plainObject(value: object, depth: number): unknown {
    return Object.getPrototypeOf(value) ? super.plainObject(value, depth) : this.mark(BARE_OBJECT, value, depth)
  }

  protected namesOf(object: object): readonly string[] {
    return Object.keys(object)
  }

  protected kindOfInstance(_instance: object, listed: Kind | undefined): Kind | undefined {
    return listed
  }

  protected withExtras(_value: object, tree: unknown, extras: Entries, depth: number): unknown {
    return { [MARK]: EXTENDED, v: tree, p: this.encode(extras, depth) }
  }
}

import type { Classes } from './classes.js'
import { MARK } from './kinds.js'

/** Builds a new value from an `Encoder`'s tree. Throws for a kind that `classes` does not know. */
export function decode(root: unknown, classes: Classes): unknown {
  /** In the order that the encoder numbered them. */
  const objects: unknown[] = []

  function build(tree: unknown): unknown {
    if (typeof tree !== 'object' || tree === null) return tree
    if (Array.isArray(tree)) {
      const array: unknown[] = []
      objects.push(array)
      for (const item of tree) array.push(build(item))
      return array
    }
    if (Object.hasOwn(tree, MARK)) return buildMarked(tree as Marked)

    const object: Record<string, unknown> = {}
    objects.push(object)
    for (const key of Object.keys(tree)) if (key !== '__proto__') object[key] = build(tree[key as never])
    return object
  }

  function buildMarked({ [MARK]: mark, v: parts }: Marked): unknown {
    if (typeof mark === 'number') return objects[mark]
    const kind = classes.kindNamed(mark)
    if (!kind) throw new TypeError(`Unknown kind of value: ${mark}`)
    if (kind.primitive) return kind.decode(parts)

    const number = objects.push(kind.fill && kind.decode(undefined)) - 1
    if (kind.fill) kind.fill(objects[number], build(parts))
    else objects[number] = kind.decode(build(parts))
    return objects[number]
  }

  return build(root)
}

interface Marked {
  [MARK]: string | number
  v: unknown
}

/** Copies a tree that has no marked object. This is the whole cost of most hits, beyond finding the entry. */
export function copyPlain(tree: unknown): unknown {
  if (typeof tree !== 'object' || tree === null) return tree
  if (Array.isArray(tree)) return tree.map(copyPlain)
  const copy: Record<string, unknown> = { ...tree }
  for (const key in copy) {
    const value = copy[key]
    if (typeof value === 'object' && Object.hasOwn(copy, key)) copy[key] = copyPlain(value)
  }
  return copy
}

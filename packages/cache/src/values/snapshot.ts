import type { Classes } from './classes.js'
import { decode } from './decode.js'
import { ResultEncoder } from './result-encoder.js'

/** A result as it was when its method fulfilled. */
export class Snapshot {
  /** Chosen at the first hit. */
  #copy: Copier | undefined

  /**
   * @param form `raw`: `data` is the result itself. `json`: it is a copy, all plain data. `marked`: it is a tree that
   * needs decoding. `absent`: there is none, since a list method had no item for the id.
   */
  constructor(
    readonly form: 'raw' | 'json' | 'marked' | 'absent',
    readonly data: unknown,
    private readonly classes: Classes,
  ) {}

  /** Throws a `WrapError` when a copy of `result` would not equal it. */
  static of(result: unknown, serialize: boolean, classes: Classes): Snapshot {
    if (!serialize) return new Snapshot('raw', result, classes)
    const encoder = new ResultEncoder(classes)
    const tree = encoder.treeOf(result, 'result')
    return new Snapshot(encoder.marked ? 'marked' : 'json', tree, classes)
  }

  /** The result for one caller: a copy of its own, unless the snapshot is raw. Throws if a class's `decode` does. */
  take(): unknown {
    const { form, data } = this
    if (form !== 'json') return form === 'raw' ? data : decode(data, this.classes)
    this.#copy ??= copierFor(data)
    return this.#copy(data)
  }
}

/** Copies one tree of plain data. That is the whole cost of most hits, beyond finding the entry. */
type Copier = (tree: unknown) => unknown

/** With more, as in rows by id, the copier would take nearly as much memory as the tree. */
const MOST_NESTED_PROPERTIES = 8

/** Looks once at where a tree has objects, so that each copy of rows, or of a page of them, need not. */
function copierFor(tree: unknown): Copier {
  if (!isObject(tree)) return copyAny
  if (Array.isArray(tree)) return tree.every(isRow) ? copyRows : copyAny
  const nested = Object.entries(tree).filter(([, value]) => isObject(value))
  if (!nested.length) return copyRow
  if (nested.length > MOST_NESTED_PROPERTIES) return copyAny
  return copierWith(nested.map(([name, value]) => ({ name, copy: copierFor(value) })))
}

function copierWith(nested: readonly { readonly name: string; readonly copy: Copier }[]): Copier {
  return (tree) => {
    const object: Record<string, unknown> = { ...(tree as object) }
    for (const { name, copy } of nested) object[name] = copy(object[name])
    return object
  }
}

function copyRow(row: unknown): unknown {
  return { ...(row as object) }
}

function copyRows(rows: unknown): unknown {
  return (rows as object[]).map((row) => ({ ...row }))
}

function copyAny(tree: unknown): unknown {
  if (!isObject(tree)) return tree
  if (Array.isArray(tree)) return tree.map(copyAny)
  const copy: Record<string, unknown> = { ...tree }
  for (const name in copy) {
    const value = copy[name]
    if (typeof value === 'object' && Object.hasOwn(copy, name)) copy[name] = copyAny(value)
  }
  return copy
}

/** One object of primitives. */
function isRow(tree: unknown): boolean {
  return isObject(tree) && !Array.isArray(tree) && !Object.values(tree).some(isObject)
}

export function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null
}

import { isProxy, kindOf } from '@wrap/core/internal'
import type { Entry } from '../../engine/store.js'
import type { Snapshot } from '../../values/snapshot.js'

// In bytes, as V8 lays values out on a 64-bit machine.
const ENTRY = 400
const NAME = 100
const OBJECT = 56
const SLOT = 8
/** A property of an object with too many for a fixed layout, or an item of a `Map` or `Set`. */
const HASHED_SLOT = 64
const MOST_FIXED_PROPERTIES = 16
const STRING = 48
const BOXED_NUMBER = 16
const WIDE_CHARACTER = /[\u0100-\uffff]/
/** With the layout that it makes. */
const NEW_NAME = 180

/** The names met lately. Objects of one shape share their names, but ids as names make ever new shapes. */
const commonNames = /* @__PURE__ */ new Set<string>()
const MOST_COMMON_NAMES = 2000
const LONGEST_COMMON_NAME = 100

/** An instance in a raw result may lead to a connection or a registry, which all results share. It counts for the first. */
const countedInstances = /* @__PURE__ */ new WeakSet<object>()

/** Estimates what an entry takes besides its snapshot. A shared name counts for each, and its key again for an alias. */
export function sizeOfEntry({ key, basis }: Pick<Entry, 'key' | 'basis'>): number {
  let size = ENTRY + 3 * STRING + 4 * key.text.length + 2 * key.variant.length + NAME * basis.size
  for (const { names } of [basis, ...basis.parts]) for (const name of names) size += name.length
  return size
}

/** Estimates the memory that a snapshot holds. */
export function sizeOf({ form, data }: Snapshot): number {
  return form === 'raw' ? sizeOfRaw(data) : sizeOfTree(data)
}

/** Not by recursion: a store may hold anything. */
function sizeOfTree(root: unknown): number {
  if (typeof root !== 'object' || !root) return sizeOfPrimitive(root)
  let size = 0
  const pending: object[] = [root]
  for (let value = pending.pop(); value; value = pending.pop()) {
    const parts = Array.isArray(value) ? value : Object.values(value)
    size += sizeOfObject(value, parts.length)
    for (const part of parts) {
      if (typeof part === 'object' && part) pending.push(part)
      else size += sizeOfPrimitive(part)
    }
  }
  return size
}

/** A raw result is the method's own, so no getter is run and no proxy entered. */
function sizeOfRaw(root: unknown): number {
  const values = new Set([root])
  let size = 0
  for (const value of values) {
    if (typeof value !== 'object' || !value) size += sizeOfPrimitive(value)
    else if (ArrayBuffer.isView(value) || value instanceof ArrayBuffer) size += OBJECT + value.byteLength
    else if (!isProxy(value) && isYetToBeCounted(value)) {
      const parts = partsOf(value)
      size += sizeOfObject(value, parts.length)
      for (const part of parts) {
        if (typeof part === 'object') values.add(part)
        else size += sizeOfPrimitive(part)
      }
    }
  }
  return size
}

function isYetToBeCounted(value: object): boolean {
  if (kindOf(value)) return true
  const isNew = !countedInstances.has(value)
  countedInstances.add(value)
  return isNew
}

function partsOf(value: object): readonly unknown[] {
  if (Array.isArray(value)) return Object.values(value)
  const kind = kindOf(value)
  if (kind === 'Map' || kind === 'Set') return [...(value as Set<unknown>).entries()].flat()
  return Object.keys(value).map((name) => Object.getOwnPropertyDescriptor(value, name)?.value)
}

function sizeOfObject(value: object, partCount: number): number {
  if (Array.isArray(value)) return OBJECT + partCount * SLOT
  let size = OBJECT + partCount * (partCount > MOST_FIXED_PROPERTIES ? HASHED_SLOT : SLOT)
  for (const name in value) {
    if (commonNames.has(name)) continue
    size += NEW_NAME + name.length
    if (commonNames.size === MOST_COMMON_NAMES) commonNames.clear()
    if (name.length <= LONGEST_COMMON_NAME) commonNames.add(name)
  }
  return size
}

/** A short text is not worth a look at its characters. */
function sizeOfPrimitive(value: unknown): number {
  if (typeof value !== 'string') return typeof value === 'number' && (value | 0) !== value ? BOXED_NUMBER : 0
  return STRING + value.length * (value.length < STRING || WIDE_CHARACTER.test(value) ? 2 : 1)
}

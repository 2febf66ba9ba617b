import type { Site } from '@wrap/core'
import { classOfPrototype, kindOf, writtenClassNameOf } from '@wrap/core/internal'
import { processWide } from '../process-wide.js'
import { getOrInsert } from './maps.js'

/** Whose automatic key it is: a name for its text, and a fingerprint that keeps it from all others of that name. */
export type KeyOwner = (target: unknown) => { readonly name: string; readonly fingerprint: string }

/** All objects of a class share their keys. */
export function ownedByClass(site: Site): KeyOwner {
  const fingerprints = new WeakMap<object, string>()
  const newFingerprint = fingerprinterOf(site)
  const byObject = ownedByObject()
  return (target) => {
    // A method that was borrowed by a plain object, or called on none, has no class to speak of.
    if (site.static ? typeof target !== 'function' : kindOf(Object(target)) === 'Object')
      return byObject(target ?? site)
    const prototype = Object.getPrototypeOf(target)
    const type = site.static ? (target as () => void) : classOfPrototype(prototype)
    // A mixin has replaced `constructor`, so that no other process could tell which class it is.
    return type
      ? { name: type.name, fingerprint: getOrInsert(fingerprints, type, newFingerprint) }
      : byObject(prototype)
  }
}

/** Each object has keys of its own, which no other process shares. */
export function ownedByObject(): KeyOwner {
  const owners = new WeakMap<object, ReturnType<KeyOwner>>()
  const newOwner = (object: object) => ({
    name: object.constructor?.name ?? 'Object',
    fingerprint: privateFingerprint(),
  })
  return (target) => getOrInsert(owners, Object(target), newOwner)
}

/** How many methods with each source have been given automatic keys. */
const definitions = /* @__PURE__ */ processWide('definitions', () => new Map<string, number>())

/**
 * Tells a method's automatic keys from those of every other method and class, in a way that another process running
 * the same code arrives at too: by a digest of their source. Names would not do, since unrelated classes share them.
 */
function fingerprinterOf(site: Site): (type: object) => string {
  // A minifier may give two classes, in two bundles, one name and the same source.
  const source = digest(`${site.static} ${site.source}${writtenClassNameOf(site) ?? ''}`)
  // Classes from one factory have the same source. The order of definition tells them apart.
  const ordinal = definitions.get(source) ?? 0
  definitions.set(source, ordinal + 1)
  const taken = new Set<string>()
  return (type) => {
    let sources = `${source} ${ordinal}`
    for (let base = type as (() => void) | null; base?.prototype; base = Object.getPrototypeOf(base))
      sources += `${base.name} ${Function.prototype.toString.call(base)}`
    const fingerprint = digest(sources)
    // Subclasses from one factory, which inherit this method, have nothing that another process could tell them by.
    const isTwin = taken.has(fingerprint)
    taken.add(fingerprint)
    return isTwin || !(type as () => void).name ? privateFingerprint() : fingerprint
  }
}

/** A fingerprint that nothing else has, here or in another process. */
export function privateFingerprint(): string {
  return crypto.getRandomValues(new BigUint64Array(1)).join()
}

/** 64 bits of FNV-style hashing. Its input is the program's own source, so it need not withstand an attacker. */
function digest(text: string): string {
  let low = 0x811c9dc5
  let high = 0x9e3779b9
  for (let index = 0; index < text.length; index++) {
    low = Math.imul(low ^ text.charCodeAt(index), 0x01000193)
    high = Math.imul((high ^ (high >>> 15)) + low, 0x85ebca6b)
  }
  return `${(high >>> 0).toString(36)}_${(low >>> 0).toString(36)}`
}

/** A point in a journal of invalidations. */
export interface Position {
  /** Tells a journal from the one that took its place when it was lost. */
  readonly journal: string
  readonly count: number
}

/** One for each of some names. A name that has none has `undefined`. */
export type Tokens = readonly (string | undefined)[]

/**
 * What a result stands on. It may be served for as long as none of its names has been invalidated. A name that has a token
 * is known by that still being in the store. Any other is known by the journal not having named it since `position`.
 */
export interface Basis {
  readonly names: readonly string[]
  readonly tokens: Tokens | undefined
  /** Whoever finds that the journal has none of the names moves this on. */
  position: Position | undefined
  /** Those of cached calls and of later tags. They are shared and not copied, so a dependency costs a reference. */
  readonly parts: readonly Basis[]
  /** How many names it has with those of its parts, or more. */
  size: number
  /** For `Journal.vouchesFor`. */
  checkedAt: Position | undefined
}

export const NONE: readonly never[] = []

export function basisOf(
  names: readonly string[],
  tokens: Tokens | undefined,
  position: Position | undefined,
  parts: readonly Basis[] = NONE,
): Basis {
  let size = names.length
  for (const part of parts) size += part.size
  return { names, tokens, position, parts, size, checkedAt: undefined }
}

export function joined(parts: readonly Basis[]): Basis {
  return basisOf(NONE, undefined, undefined, parts)
}

/** The basis, and then its parts at any depth, each once. */
export function partsOf(basis: Basis): Iterable<Basis> {
  if (!basis.parts.length) return [basis]
  const all = new Set([basis])
  for (const { parts } of all) for (const part of parts) all.add(part)
  return all
}

export function namesOf(basis: Basis): Set<string> {
  const all = new Set<string>()
  for (const { names } of partsOf(basis)) for (const name of names) all.add(name)
  return all
}

/** What one name stands on. If it has both, both must hold. */
export interface Stand {
  token: string | undefined
  position: Position | undefined
}

/**
 * By name, with the basis's own first. A name that is met twice keeps its earliest position. Gives nothing if one stands on
 * nothing, or on two tokens or journals, since then it was invalidated in between.
 */
export function standsOf(basis: Basis): Map<string, Stand> | undefined {
  const stands = new Map<string, Stand>()
  let journal: string | undefined
  for (const { names, tokens, position } of partsOf(basis)) {
    for (let place = 0; place < names.length; place++) {
      const name = names[place] as string
      const token = tokens?.[place]
      const stand = stands.get(name) ?? { token, position: undefined }
      stands.set(name, stand)
      if (token !== undefined) {
        stand.token ??= token
        if (stand.token !== token) return undefined
        continue
      }
      journal ??= position?.journal
      if (!position || position.journal !== journal) return undefined
      if (!stand.position || position.count < stand.position.count) stand.position = position
    }
  }
  return stands
}

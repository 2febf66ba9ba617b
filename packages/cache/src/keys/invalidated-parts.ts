import { type PathReader, WrapError } from '@wrap/core'
import type { Placeholder } from './placeholder.js'

/** What a template is for. A put's key is both that of an entry and one to invalidate. */
export type Use = 'entry' | 'put' | 'invalidation'

/**
 * Makes a placeholder of a write throw for a value that would most likely miss the entries that it was meant for. A `?` in
 * the path says that `undefined` is intended, and a result that lacks a value names nothing.
 */
export function refusingSlips(placeholder: Placeholder, path: string, origin: string, use: Use): Placeholder {
  if (use === 'entry') return placeholder
  const mayBeAbsent = placeholder.readsResult || path.includes('?')
  const read = placeholder.readers.at(-1) as PathReader
  const readChecked: PathReader = (target, args) => {
    const value = read(target, args)
    if (value === undefined && !mayBeAbsent) {
      throw new WrapError(
        'MISSING_PROPERTY',
        `${origin} reads ${path}, which is undefined. Give it a value before the call, or write {${path}?} if it may be absent.`,
      )
    }
    if (use === 'invalidation' && (Array.isArray(value) || value instanceof Set || value instanceof Map)) {
      throw new WrapError(
        'UNKEYABLE_VALUE',
        `${origin} reads ${path}, which is a whole list. Write {${path}[*]} to name each item. If one entry is keyed on the whole list, give that a tag.`,
      )
    }
    return value
  }
  return { ...placeholder, readers: [...placeholder.readers.slice(0, -1), readChecked] }
}

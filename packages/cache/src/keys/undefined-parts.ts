import { type PathReader, type Site, WrapError, warn } from '@wrap/core'
import type { Placeholder } from './placeholder.js'

/**
 * A write that names `undefined` has most likely missed the entries that it was meant for, so its placeholders warn of
 * that. A `?` in the path says that it is intended, and a result that lacks a value names nothing.
 */
export function warningOfUndefined(site: Site, placeholder: Placeholder, path: string, origin: string): Placeholder {
  if (placeholder.readsResult || path.includes('?')) return placeholder
  const read = placeholder.readers.at(-1) as PathReader
  const readAndWarn: PathReader = (target, args) => {
    const value = read(target, args)
    if (value === undefined) warn(site, undefinedPart(path.trim(), origin), "It was invalidated as 'undefined'.")
    return value
  }
  return { ...placeholder, readers: [...placeholder.readers.slice(0, -1), readAndWarn] }
}

function undefinedPart(path: string, origin: string): WrapError {
  return new WrapError(
    'UNDEFINED_IN_KEY',
    `${origin} reads ${path}, which is undefined. Give it a value before the call, or write {${path}?} if it may be absent.`,
  )
}

import { WrapError } from '@wrap/core'
import { isStillKey, type Key } from '../keys/key.js'
import type { Item, Request } from './request.js'

// A caller may reuse an object for its next call while this one waits for the store, or while its method runs.

/** For a method that starts later than its call. Says whether it can be given what it was called with. */
export function regainArguments(request: Request, items: readonly Item[]): boolean {
  const areUnchanged = (): boolean => items.every((item) => request.isUnchanged(item))
  // All that a write is given matters, and of a read only what its key is made of.
  if (request.kind === 'read' && areUnchanged()) return true
  request.restoreArguments()
  return areUnchanged()
}

export function changedArguments({ policy }: Request): WrapError {
  return new WrapError(
    'KEY_CHANGED',
    `${policy.source.label}: an argument changed before the method could start, so it did not run. Await the call before you change that, or pass a copy.`,
  )
}

/**
 * Call it when a method has reached its first `await`. What has changed by then is the method's own doing, and what
 * changes later may be anybody's. The result says whether nothing has.
 */
export function watchArguments(request: Request, items: readonly Item[]): (place: number) => boolean {
  const keys = request.hasChangeableArguments ? items.map((item) => keyIfAny(request, item)) : undefined
  return (place) => {
    const [item, key] = [items[place] as Item, keys?.[place]]
    return (!!key && isStillKey(key, () => request.keyNow(item))) || request.isUnchanged(item)
  }
}

function keyIfAny(request: Request, item: Item): Key | undefined {
  try {
    return request.keyNow(item)
  } catch {
    return undefined
  }
}

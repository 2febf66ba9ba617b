import { type Token, WrapError, warn } from '@wrap/core'
import { nameOfToken } from '@wrap/core/internal'
import { currentFrame } from './frames.js'

/** A load that reads one request's value has a result for that request alone, unless a `keySpecifier` says whose it is. */
export function noteRequestValue(token: Token): void {
  for (let frame = currentFrame(); frame; frame = frame.outer) {
    const { dependencies } = frame
    if (!dependencies?.isOpen || !frame.isInScope || dependencies.cache.hasKeySpecifier) continue
    const message = `it took ${nameOfToken(token)} from the container of one request, so its result may be that request's alone. Give the cache a keySpecifier, or pass the value as an argument.`
    dependencies.whyNotStored ??= message
    warn(dependencies.policy.source, new WrapError('HIDDEN_DEPENDENCY', message), 'The result was not stored.')
  }
}

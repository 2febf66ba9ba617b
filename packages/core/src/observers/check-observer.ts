import { WrapError } from '../errors/wrap-error.js'
import type { Observer } from './observer.js'

const HOOKS = ['alterRequest', 'notifyBefore', 'around', 'alterResponse', 'notifyAfter'] as const

export function checkObserver(subject: string, received: unknown): Observer {
  if (!isObserver(received)) {
    const rule = `an observer is an object with any of the methods ${HOOKS.join(', ')}.`
    throw new WrapError('INVALID_OBSERVER', `${subject}: ${rule}`, { received })
  }
  // Beside a real hook, another function may be a helper. With none, it is a misspelt hook.
  const stray = Object.entries(received).find(([, value]) => typeof value === 'function')
  if (!stray || HOOKS.some((hook) => hook in received)) return received
  throw new WrapError('INVALID_OBSERVER', `${subject}: '${stray[0]}' is no hook. Use one of ${HOOKS.join(', ')}.`)
}

function isObserver(value: unknown): value is Observer {
  if (typeof value !== 'object' || !value || Array.isArray(value) || value instanceof Promise) return false
  return HOOKS.every((hook) => ['function', 'undefined'].includes(typeof (value as Observer)[hook]))
}

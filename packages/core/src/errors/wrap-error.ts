import { shareClass } from '../copies/share-class.js'
import { isObject } from '../is-object.js'

/** Every error and warning of @wrap. Match on `code`, which is stable; the message may improve. */
export class WrapError extends Error {
  override name = 'WrapError'
  readonly code: string

  /** @param options `received` is the offending value, which is described at the end of the message. */
  constructor(code: string, message: string, options: { cause?: unknown; received?: unknown } = {}) {
    super('received' in options ? `${message} Received ${describe(options.received)}.` : message, options)
    this.code = code
  }
}
shareClass(WrapError, 'error')

/** Names a value without printing an object's content, which may hold secrets. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return `'${value}'`
  if (typeof value === 'function') return `the function ${value.name || '(anonymous)'}`
  if (Array.isArray(value)) return `[${value.map((item) => (Array.isArray(item) ? '[…]' : describe(item))).join(', ')}]`
  return isObject(value) ? `an object (${value.constructor?.name})` : String(value)
}

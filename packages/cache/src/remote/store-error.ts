import { WrapError } from '@wrap/core'

/** Reports a store's failure without its credentials, which clients put into messages and onto their errors. */
export function storeError(failure: unknown = 'it has stopped answering'): WrapError {
  if (failure instanceof WrapError) return failure
  const { message, code } = Object(failure) as { message?: string; code?: unknown }
  const text = `${message || code || failure}`.replace(/\/\/\S*@/g, '//***@')
  const cause = Object.assign(new Error(text), { code })
  return new WrapError('STORE_FAILED', `the store failed (${text}). Calls run uncached until it is back.`, { cause })
}

export function storeTimeout(timeout: number): WrapError {
  return new WrapError(
    'STORE_TIMEOUT',
    `the store did not answer within ${timeout} ms. Calls run uncached until it is back. If it is only slow, raise timeout.`,
  )
}

export function isStoreTimeout(failure: unknown): boolean {
  return failure instanceof WrapError && failure.code === 'STORE_TIMEOUT'
}

/** A raw value that the store's serializer chokes on says nothing of the store's health. */
export function unserializable(error: unknown): WrapError {
  const [reason] = String(Object(error).message ?? error).split('\n')
  return new WrapError('UNSTORABLE_VALUE', `the store cannot hold a result (${reason}). Leave serialize on.`)
}

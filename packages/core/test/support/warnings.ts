import { configure } from '@wrap/core'
import { afterEach, beforeEach, expect } from 'vitest'

/** Collects the warnings of each test in the calling file or suite. */
export function collectWarnings() {
  const warnings = []
  beforeEach(() => {
    warnings.length = 0
    configure({ onWarning: (warning) => warnings.push(warning) })
  })
  afterEach(() => configure({ onWarning: undefined, container: undefined }))
  return warnings
}

/** Matches a `WrapError` by its code and a part of its message. */
export function wrapError(code, message) {
  const matcher = typeof message === 'string' ? expect.stringContaining(message) : expect.stringMatching(message)
  return expect.objectContaining({ name: 'WrapError', code, message: matcher })
}

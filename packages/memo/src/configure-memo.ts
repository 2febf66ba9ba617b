import { checkOptions, type Duration, parseDuration } from '@wrap/core'
import { settings } from './settings.js'

export interface MemoConfiguration {
  /**
   * Turned off, every call runs. What is remembered stays, and is served again once it is turned back on.
   * @default true
   */
  enabled?: boolean | undefined
  /**
   * The `ttl` of results that are stored from now on and have none of their own.
   * @default Infinity
   */
  defaultTtl?: Duration | undefined
  /**
   * Adds ambient state, such as the user or the locale, to the key of every decorator and memoized function. Where it
   * gives `undefined`, the call runs uncached. Return `null` for results that all may share.
   * @example () => currentUser().id
   */
  keySpecifier?: (() => unknown) | undefined
}

/** Sets up the process. An option that is left out keeps its value, and `undefined` restores its default. */
export function configureMemo(options: MemoConfiguration): void {
  checkOptions('configureMemo', options, {
    enabled: 'boolean',
    defaultTtl: 'any',
    keySpecifier: 'synchronous function',
  })
  const { enabled = true, defaultTtl = Infinity, keySpecifier } = options
  if ('defaultTtl' in options) settings.defaultTtl = parseDuration(defaultTtl, 'configureMemo: defaultTtl')
  if ('enabled' in options) settings.enabled = enabled
  if ('keySpecifier' in options) settings.keySpecifier = keySpecifier
}

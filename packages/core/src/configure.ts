import { adoptContainer } from './containers/adopt-container.js'
import type { Container } from './containers/container.js'
import type { WrapError } from './errors/wrap-error.js'
import { checkOptions } from './options/check-options.js'
import { settings } from './settings.js'

export interface Configuration {
  /** Serves every object that has no container of its own, outside any scope that has one. */
  container?: Container | undefined
  /**
   * Hears of calls that worked, but not as asked: for instance one that could not be cached.
   * @default console.warn
   */
  onWarning?: ((warning: WrapError) => unknown) | undefined
}

/** Sets up the process. An option that is left out keeps its value, and `undefined` restores its default. */
export function configure(options: Configuration): void {
  checkOptions('configure', options, { container: 'any', onWarning: 'function' })
  if ('container' in options) settings.container = adoptContainer('configure', options.container)
  if ('onWarning' in options) settings.onWarning = options.onWarning
}

import { plugin } from './plugin.js'
import { survivingTsLoaderWatch } from './ts-loader-watch.js'

/**
 * Keeps parameter names in keys working after minifying.
 *
 * Tested with webpack 5.114 and `ts-loader`.
 *
 * @example export default { plugins: [wrap()] }
 */
export default function wrap(): { apply(compiler: unknown): void } {
  return survivingTsLoaderWatch(plugin.webpack())
}

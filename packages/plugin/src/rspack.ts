import { plugin } from './plugin.js'
import { survivingTsLoaderWatch } from './ts-loader-watch.js'

/**
 * Keeps parameter names in keys working after minifying.
 *
 * Tested with Rspack 2.3, and `builtin:swc-loader` or `ts-loader`.
 *
 * @example export default { plugins: [wrap()] }
 */
export default function wrap(): { apply(compiler: unknown): void } {
  return survivingTsLoaderWatch(plugin.rspack())
}

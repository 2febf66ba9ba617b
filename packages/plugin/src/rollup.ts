import { plugin } from './plugin.js'

/**
 * Keeps parameter names in keys working after minifying.
 *
 * Tested with Rollup 4.71, and `@rollup/plugin-typescript` or `@rollup/plugin-swc`.
 *
 * @example export default { plugins: [wrap(), typescript(), terser()] }
 */
export default function wrap(): { name: string } {
  return plugin.rollup()
}

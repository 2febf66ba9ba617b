import { compileDecorators } from './compile-decorators.js'
import { plugin } from './plugin.js'
import { SCRIPT } from './scripts/language.js'

/**
 * Keeps parameter names in keys working after minifying, and compiles standard decorators. It serves Vitest too.
 *
 * It may stand before or after `unplugin-swc`. Tested with Vite 7.3 and 8.4. Without it, Vite 8 compiles only
 * `experimentalDecorators`, and Vite 7 needs `esbuild: { target: 'es2022' }`.
 *
 * @example export default defineConfig({ plugins: [wrap()] })
 */
export default function wrap(): { name: string }[] {
  let isViteCompiling = true
  // With no `enforce`, it runs after Vite's own compiler.
  const standardDecorators = {
    name: '@wrap/plugin:standard-decorators',
    configResolved({ esbuild, oxc }: { esbuild?: unknown; oxc?: unknown }) {
      isViteCompiling = esbuild !== false && oxc !== false
    },
    transform: {
      filter: { id: SCRIPT, code: '@' },
      handler: (source: string, id: string) => compileDecorators(source, id, isViteCompiling),
    },
  }
  return [plugin.vite(), standardDecorators]
}

import { dirname } from 'node:path'
import { getTsconfig } from 'get-tsconfig'
import { languageOf } from './scripts/language.js'
import { mayHaveDecorators } from './scripts/may-have-decorators.js'
import { parse } from './scripts/parse.js'

/**
 * Compiles a script's standard decorators.
 *
 * @param isViteCompiling Then Vite has compiled `experimentalDecorators`, and any that are left are standard. A plugin
 * such as SWC's turns Vite's compiler off, and may have its turn after this one.
 */
export async function compileDecorators(
  source: string,
  id: string,
  isViteCompiling: boolean,
): Promise<{ code: string; map: string } | undefined> {
  if (!mayHaveDecorators(source)) return undefined
  const loader = languageOf(id)
  const nodes = await parse(source, loader)
  if (!nodes.some(({ node }) => node.type === 'Decorator')) return undefined
  if (!isViteCompiling && hasExperimentalDecorators(id)) return undefined

  const { transform } = await import('esbuild')
  const { code, map } = await transform(source, {
    loader,
    jsx: 'preserve',
    supported: { decorators: false },
    // Without it, a class that mentions itself is renamed to `_Users`.
    keepNames: true,
    // Vite has dealt with the imports, and one that is left may be there for JSX that is yet to be compiled.
    tsconfigRaw: { compilerOptions: { verbatimModuleSyntax: true } },
    sourcefile: id,
    sourcemap: true,
  })
  return { code, map }
}

/** By the nearest `tsconfig.json`, whether or not that includes the file, as SWC's plugin has it. */
function hasExperimentalDecorators(id: string): boolean {
  return getTsconfig(dirname(id))?.config.compilerOptions?.experimentalDecorators ?? false
}

import { createUnplugin, type NativeBuildContext, type UnpluginInstance } from 'unplugin'
import { recordParameters } from './recording/record-parameters.js'
import { SCRIPT } from './scripts/language.js'

export const NAME = '@wrap/plugin'

const SOURCE_MAP_COMMENT = /^\/\/# sourceMappingURL=/m

/** Records parameters, before any compiler has had the source. Vite, webpack and Rspack go by `enforce`. */
export const plugin: UnpluginInstance<undefined, false> = createUnplugin(() => ({
  name: NAME,
  enforce: 'pre',
  esbuild: { onLoadFilter: SCRIPT },
  transform: {
    // Rollup goes by this, so that the plugin can stand anywhere in the list.
    order: 'pre',
    filter: { id: SCRIPT },
    async handler(source: string, id: string) {
      const context = this.getNativeBuildContext?.()
      if (isAsset(context)) return undefined
      const result = await recordParameters(source, id)
      // esbuild follows one map for each file, and ours would hide the one that leads to the real source. That one
      // still holds, since no line has moved.
      const hasOwnMap = context?.framework === 'esbuild' && SOURCE_MAP_COMMENT.test(source)
      return hasOwnMap ? result?.code : result
    },
  },
}))

/** webpack and Rspack run loaders also on a script that is imported as text, or copied as a file. */
function isAsset(context: NativeBuildContext | undefined): boolean {
  if (context?.framework !== 'webpack' && context?.framework !== 'rspack') return false
  return context.loaderContext?._module?.type.startsWith('asset') ?? false
}

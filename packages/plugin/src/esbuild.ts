import { extname } from 'node:path'
import type { Loader, OnLoadArgs, PluginBuild } from 'esbuild'
import { plugin } from './plugin.js'

const SCRIPT_LOADERS: readonly Loader[] = ['js', 'jsx', 'ts', 'tsx']

/**
 * Keeps parameter names in keys working after minifying.
 *
 * Tested with esbuild 0.28.
 *
 * @example await build({ entryPoints, bundle: true, minify: true, target: 'es2022', plugins: [wrap()] })
 */
export default function wrap(): { name: string; setup(build: unknown): void | Promise<void> } {
  const { name, setup } = plugin.esbuild()
  return { name, setup: (build) => setup(forScriptsOnly(build as PluginBuild)) }
}

/** Left to itself, unplugin would also load the files of other plugins, and overrule the user's `loader` option. */
function forScriptsOnly(build: PluginBuild): PluginBuild {
  function isScript(file: OnLoadArgs): boolean {
    const loader = build.initialOptions.loader?.[extname(file.path)]
    // `with { type: 'text' }` asks for the file's text.
    return file.with.type === undefined && (loader === undefined || SCRIPT_LOADERS.includes(loader))
  }
  return {
    ...build,
    onLoad(options, load) {
      build.onLoad({ ...options, namespace: 'file' }, async (file) => {
        const loaded = isScript(file) ? await load(file) : undefined
        return loaded && { ...loaded, loader: 'default' }
      })
    },
  }
}

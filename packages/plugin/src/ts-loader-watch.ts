import { NAME } from './plugin.js'

interface Hook<Value> {
  tap(name: string, listener: (value: Value) => void): void
}

interface LoaderContext {
  loaders: { readonly ident?: string }[]
}

/** The part of webpack's or Rspack's compiler that is used here. */
interface Compiler {
  readonly watchMode: boolean
  readonly hooks: { readonly compilation: Hook<unknown>; readonly watchRun: Hook<unknown> }
  readonly webpack: { NormalModule: { getCompilationHooks(compilation: unknown): { loader: Hook<LoaderContext> } } }
}

interface Plugin {
  apply(compiler: Compiler): void
}

/**
 * At each save, ts-loader runs the loaders that came before it once more, on a compilation that has ended: "Queue was
 * stopped". So ours is struck from the lists of finished runs. The rebuild of the saved file still goes through it.
 */
export function survivingTsLoaderWatch(plugin: Plugin): Plugin {
  return {
    apply(compiler) {
      plugin.apply(compiler)
      strikeFromFinishedRuns(compiler)
    },
  }
}

function strikeFromFinishedRuns(compiler: Compiler): void {
  const finished: LoaderContext[] = []
  compiler.hooks.compilation.tap(NAME, (compilation) => {
    compiler.webpack.NormalModule.getCompilationHooks(compilation).loader.tap(NAME, (context) => {
      if (compiler.watchMode) finished.push(context)
    })
  })
  compiler.hooks.watchRun.tap(NAME, () => {
    for (const context of finished.splice(0)) context.loaders = context.loaders.filter(({ ident }) => ident !== NAME)
  })
}

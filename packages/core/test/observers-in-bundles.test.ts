import { fileURLToPath } from 'node:url'
import { runInNewContext } from 'node:vm'
import { build } from 'esbuild'
import { expect, test } from 'vitest'

async function bundle(contents, compilerOptions = {}) {
  const { outputFiles, metafile } = await build({
    stdin: { contents, loader: 'ts', resolveDir: fileURLToPath(new URL('.', import.meta.url)) },
    tsconfigRaw: { compilerOptions },
    bundle: true,
    platform: 'browser',
    target: 'es2022',
    metafile: true,
    write: false,
  })
  return { code: outputFiles[0].text, files: Object.keys(metafile.inputs) }
}

/** Runs a program where Node's globals do not exist, and resolves to what it passes to `report`. */
async function runWithoutNode(source, compilerOptions) {
  const { code } = await bundle(source, compilerOptions)
  return new Promise((report) => runInNewContext(code, { report }, { contextCodeGeneration: { strings: false } }))
}

test('importing @wrap/core loads no observer, wrapper or forwarding code', async () => {
  const { files } = await bundle("export * from '@wrap/core'")
  expect(files).toContainEqual(expect.stringContaining('define-decorator'))
  expect(files.filter((file) => /dist\/(observers|wrappers|forwarding)\//.test(file))).toEqual([])
})

test('without AsyncLocalStorage, a parent is known until the first await, and never wrong', async () => {
  const parents = await runWithoutNode(`
    import { observe } from '@wrap/core/observers'
    import { lazy } from '@wrap/core/wrappers'
    const parents = []
    const map = observe(lazy(Map, () => new Map()), [{ notifyAfter: (call) => parents.push(call.parent?.request.method) }])
    const service = observe({ async load() { map.get(1); await 0; map.get(2) } }, [{ async alterRequest() {} }])
    service.load().then(() => report(parents))
    map.get(0)
  `)
  expect(parents).toEqual([undefined, 'load', undefined])
})

test('@Observed works under experimentalDecorators, with a class as its one token', async () => {
  const source = `
    import { configure } from '@wrap/core'
    import { Observed, registerObserver } from '@wrap/core/observers'
    class Audit { alterResponse(call) { call.response.value += '!' } }
    configure({ container: new Map([[Audit, new Audit()]]) })
    @Observed(Audit) class Api {
      plain() { return 'plain' }
      @Observed(Audit) own() { return 'own' }
    }
    class Open { @Observed bare() { return 'bare' } }
    const open = new Open()
    registerObserver(open, new Audit())
    report([new Api().plain(), new Api().own(), open.bare()])
  `
  expect(await runWithoutNode(source, { experimentalDecorators: true })).toEqual(['plain!', 'own!!', 'bare!'])
})

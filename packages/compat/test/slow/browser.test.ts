import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, test } from 'vitest'
import { attempt } from '../support/run.ts'
import { MINIFIED_OUTCOMES, OUTCOMES } from './support/outcomes.ts'
import { createFolder, esbuild } from './support/outside.ts'

const isMissing = !!(await attempt(['chromium', '--version'])).failure
const PAGE = `<!doctype html><meta charset="utf-8"><pre></pre>
  <script>console.log = console.warn = onerror = (text) => document.querySelector('pre').append(text)</script>
  <script src="bundle.js"></script>`
const FLAGS = [
  '--headless',
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--host-resolver-rules=MAP * ~NOTFOUND',
  // Chromium does not start as root with its sandbox.
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
]

/** What an entry prints in Chromium. For a browser, esbuild adds no polyfills and fails on an import of Node's. */
async function printedBy(entry, flags, files) {
  const folder = createFolder('project', { 'index.html': PAGE, ...files })
  await folder.run(...esbuild, `src/${entry}.ts`, '--bundle', '--platform=browser', '--outfile=bundle.js', ...flags)
  const profile = `--user-data-dir=${join(folder.path, 'profile')}`
  const page = pathToFileURL(join(folder.path, 'index.html')).href
  const dom = await folder.run('chromium', ...FLAGS, profile, '--virtual-time-budget=10000', '--dump-dom', page)
  return dom.match(/<pre>(.*)<\/pre>/s)[1]
}

const inChromium = test.skipIf(isMissing && !process.env.CI)

inChromium('every decorator works', async () => {
  expect(JSON.parse(await printedBy('main', []))).toEqual(OUTCOMES.main)
})

inChromium('every decorator works minified', async () => {
  expect(JSON.parse(await printedBy('main', ['--minify']))).toEqual(MINIFIED_OUTCOMES)
})

inChromium('runInScope says that there are no scopes', async () => {
  const source = `
    import { runInScope } from '@wrap/core'
    try { runInScope(() => {}) } catch (error) { console.log(error.code) }`
  expect(await printedBy('scope', [], { 'src/scope.ts': source })).toBe('SCOPES_UNAVAILABLE')
})

inChromium('an entry depends on a cached call that comes after an await', async () => {
  const source = `
    import { getCache } from '@wrap/cache'
    const cache = getCache()
    let runs = 0
    const price = () => cache.remember('price', () => ++runs)
    const cart = () => cache.remember('cart', () => Promise.resolve().then(price))
    async function main() {
      const before = [await cart(), await cart(), cache.stats().hits]
      await cache.invalidate('price')
      console.log(JSON.stringify([...before, await cart()]))
    }
    main()`
  expect(JSON.parse(await printedBy('nested', [], { 'src/nested.ts': source }))).toEqual([1, 1, 1, 2])
})

inChromium('an entry depends on a decorated method that hits after an await', async () => {
  const source = `
    import { Cache, getCache } from '@wrap/cache'
    let runs = 0
    class Shop {
      @Cache({ key: 'price:{0}' }) async price(id) { return ++runs }
      @Cache({ key: 'cart' }) async cart() { await 0; return this.price(7) }
    }
    async function main(shop) {
      const before = [await shop.price(7), await shop.price(7), await shop.cart()]
      await getCache().invalidate('price:7')
      console.log(JSON.stringify([...before, await shop.cart()]))
    }
    main(new Shop())`
  expect(JSON.parse(await printedBy('hit', ['--target=es2022'], { 'src/hit.ts': source }))).toEqual([1, 1, 1, 2])
})

inChromium('a transaction covers what comes after an await, and postpones no other code’s invalidation', async () => {
  const source = `
    import { aroundTransaction, getCache } from '@wrap/cache'
    const cache = getCache()
    let runs = 0
    const price = () => cache.remember('price', () => ++runs)
    async function main() {
      const seen = [await price()]
      await aroundTransaction(async () => {
        await 0
        seen.push(await price())
        await cache.invalidate('other')
        seen.push(cache.stats().invalidations)
      })
      console.log(JSON.stringify([...seen, cache.stats().invalidations, await price()]))
    }
    main()`
  expect(JSON.parse(await printedBy('transaction', [], { 'src/transaction.ts': source }))).toEqual([1, 2, 1, 2, 1])
})

import { readFileSync } from 'node:fs'
import { CACHE, createCache, useCache } from '@wrap/cache'
import { expect, test, vi } from 'vitest'
import { collectWarnings } from '../../core/test/support/warnings.ts'
import { OrdersService } from '../src/nest/orders.service.ts'

const warnings = collectWarnings()
const AsyncFunction = (async () => {}).constructor

/** Runs the manual's recipe on the example application, with hooks that are called by hand so that they may fail. */
async function startByRecipe() {
  const page = readFileSync(new URL('../../../docs/testing.md', import.meta.url), 'utf8')
  const [, code] = /## Under Nest[\s\S]*?```js\n([\s\S]*?)```/.exec(page)
  const [beforeEach, afterEach] = [vi.fn(), vi.fn()]
  const modules = {
    '@nestjs/testing': await import('@nestjs/testing'),
    '@wrap/cache': await import('@wrap/cache'),
    './app.module.js': await import('../src/nest/app.module.ts'),
    vitest: { beforeEach, afterEach, expect },
  }
  const body = code.replace(/^import (.*) from (.*)$/gm, 'const $1 = modules[$2]')
  const currentApp = await new AsyncFunction('modules', `${body}; return () => app`)(modules)
  await beforeEach.mock.lastCall[0]()
  const app = currentApp()
  await app.listen(0, '127.0.0.1')
  const url = `${await app.getUrl()}/shops/tea/orders`
  const send = (user, path = '', method = 'GET') => fetch(url + path, { method, headers: { 'x-user': user } })
  return { app, send, finish: afterEach.mock.lastCall[0] }
}

test('the recipe for tests under Nest keeps users apart, and passes when all is invalidated', async () => {
  const { app, send, finish } = await startByRecipe()
  await send('ann', '/sencha', 'POST')
  const counts = []
  for (const user of ['ann', 'bob', 'ann', 'bob']) counts.push((await (await send(user)).json()).length)
  expect([counts, app.get(CACHE).stats().hits]).toEqual([[1, 0, 1, 0], 2])
  await finish()
  expect(warnings).toEqual([])
})

test('it fails a test in which a write forgets to invalidate', async () => {
  const { app, send, finish } = await startByRecipe()
  await send('ann')
  // Its invalidation goes to another cache.
  const orders = app.get(OrdersService)
  useCache(orders, createCache())
  await send('ann', '/sencha', 'POST')
  useCache(orders, app.get(CACHE))
  await send('ann')
  await expect(finish()).rejects.toMatchObject({ actual: [expect.objectContaining({ key: 'orders:tea' })] })
})

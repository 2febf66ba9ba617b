import { inspect } from 'node:util'
import { ghost, withAccessors } from '@wrap/core/wrappers'
import { expect, test, vi } from 'vitest'
import { gate } from './support/gate.js'
import { wrapError } from './support/warnings.js'

class Row {
  id = 1
  title = null
  vendors = null

  getName() {
    return this.title
  }
  async fetchVendors() {
    return this.vendors
  }
}

const titleLoader = () => vi.fn((row) => Object.assign(row, { title: 'Tea' }))

test('each group loads once, before a listed method is called or a listed property read', async () => {
  const load = titleLoader()
  const loadVendors = vi.fn((row) => Object.assign(row, { vendors: ['Acme'] }))
  const real = new Row()
  const row = ghost(real, [
    { members: ['getName', 'title'], load },
    { members: ['fetchVendors'], load: loadVendors },
  ])
  expect([row.title, row.getName()]).toEqual(['Tea', 'Tea'])
  expect(load).toHaveBeenCalledOnce()
  expect(load.mock.calls[0][0]).toBe(real)
  expect(loadVendors).not.toHaveBeenCalled()
  expect(await row.fetchVendors()).toEqual(['Acme'])
})

test('looking at a ghost does not load it, but serializing a listed property does', async () => {
  const load = titleLoader()
  const row = await ghost(new Row(), [{ members: ['getName', 'title'], load }])
  expect([row.id, typeof row.getName, 'title' in row, Object.keys(row).length]).toEqual([1, 'function', true, 3])
  expect(inspect(row)).toContain('title: null')
  expect(load).not.toHaveBeenCalled()
  expect(JSON.stringify(row)).toBe('{"id":1,"title":"Tea","vendors":null}')
})

test('accessors over a ghost load it', () => {
  expect(withAccessors(ghost(new Row(), [{ members: ['getName'], load: titleLoader() }])).name).toBe('Tea')
})

test('a write loads only if the group asks', () => {
  const load = titleLoader()
  ghost(new Row(), [{ members: ['title'], load }]).title = 'Mine'
  expect(load).not.toHaveBeenCalled()
  const row = ghost(new Row(), [{ members: ['title'], load, loadOnWrite: true }])
  row.title = 'Mine'
  expect([load.mock.calls.length, row.title]).toEqual([1, 'Mine'])
})

test('loaded spares the load', () => {
  const load = titleLoader()
  const row = ghost(new Row(), [{ members: ['getName'], load, loaded: (real) => real.title !== null }])
  row.title = 'Known'
  expect(row.getName()).toBe('Known')
  expect(load).not.toHaveBeenCalled()
})

test('a failed load is tried again, and rejects an async method', async () => {
  const fail = () => JSON.parse('')
  const load = titleLoader().mockImplementationOnce(fail).mockImplementationOnce(fail)
  const row = ghost(new Row(), [{ members: ['getName', 'fetchVendors'], load }])
  expect(() => row.getName()).toThrow(SyntaxError)
  await expect(row.fetchVendors()).rejects.toThrow(SyntaxError)
  expect(row.getName()).toBe('Tea')
})

test('a loader may use the ghost, and a member may be in two groups', () => {
  const row = ghost(new Row(), [
    { members: ['title'], load: titleLoader() },
    { members: ['title'], load: (real) => Object.assign(real, { title: `${row.title}!` }) },
  ])
  expect(row.title).toBe('Tea!')
})

test('concurrent calls share an async load, even once it looks loaded', async () => {
  const { promise, open } = gate()
  const load = vi.fn(async (real) => {
    real.vendors = []
    real.vendors = [await promise]
  })
  const row = ghost(new Row(), [{ members: ['fetchVendors'], load, loaded: (real) => real.vendors !== null }])
  const calls = [row.fetchVendors(), row.fetchVendors()]
  open('Acme')
  expect(await Promise.all(calls)).toEqual([['Acme'], ['Acme']])
  expect(load).toHaveBeenCalledOnce()
})

test('an async failure reaches every waiter, and the next call tries again', async () => {
  const { promise, fail } = gate()
  const load = vi.fn(async () => {}).mockReturnValueOnce(promise)
  const row = ghost(new Row(), [{ members: ['fetchVendors'], load }])
  const calls = Promise.allSettled([row.fetchVendors(), row.fetchVendors()])
  fail('down')
  expect((await calls).map(({ reason }) => reason)).toEqual(['down', 'down'])
  await row.fetchVendors()
  expect(load).toHaveBeenCalledTimes(2)
})

test('a synchronous member throws until its async loader is done', async () => {
  const load = async (real) => Object.assign(real, { title: await 'Tea' })
  const row = ghost(new Row(), [{ members: ['getName', 'title', 'fetchVendors'], load }])
  expect(() => row.getName()).toThrow(wrapError('NOT_LOADED', 'Row.getName'))
  expect(() => row.title).toThrow(wrapError('NOT_LOADED', 'Row.title'))
  await row.fetchVendors()
  expect(row.getName()).toBe('Tea')
})

test('a load that fails with nobody waiting is no unhandled rejection', async () => {
  const load = vi.fn(() => Promise.reject(new Error('down')))
  const row = ghost(new Row(), [{ members: ['title'], load }])
  for (const attempts of [1, 2]) {
    expect(() => row.title).toThrow(wrapError('NOT_LOADED', 'async loader'))
    expect(load).toHaveBeenCalledTimes(attempts)
    await new Promise(setImmediate)
  }
})

test.each([
  [[{ members: ['getNmae'], load() {} }], 'UNKNOWN_MEMBER', /Row.*getNmae/],
  [[{ members: ['title'] }], 'INVALID_OPTION', 'a load function'],
  [[{ members: 'title', load() {} }], 'INVALID_OPTION', 'a list of names'],
  [[{ members: ['title'], load() {}, isLoaded() {} }], 'UNKNOWN_OPTION', 'isLoaded'],
  [{ members: ['title'], load() {} }, 'INVALID_ARGUMENT', 'a list of groups'],
])('bad input %# is refused', (groups, code, message) => {
  expect(() => ghost(new Row(), groups)).toThrow(wrapError(code, message))
})

test('a load that failed half way is tried again, though it looks loaded', async () => {
  const product = {
    vendors: null,
    async list() {
      return this.vendors
    },
  }
  let attempts = 0
  async function load(real) {
    real.vendors = []
    if (++attempts === 1) throw new Error('down')
    real.vendors.push('Acme')
  }
  const view = ghost(product, [{ members: ['list'], load, loaded: (real) => real.vendors !== null }])
  await expect(view.list()).rejects.toThrow('down')
  expect(await view.list()).toEqual(['Acme'])
})

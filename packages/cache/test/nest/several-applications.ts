import { CACHE, createCache, getCache } from '@wrap/cache'
import { configure, findContainer } from '@wrap/core'
import { expect, test } from 'vitest'
import { meeting } from '../../../core/test/support/gate.ts'
import { wrapError } from '../../../core/test/support/warnings.ts'
import { closedAfterTest, isOpen, Rates } from './load-nest.ts'

export function describeSeveralApplications(nest, warnings) {
  const { WrapModule } = nest
  const withOwnCache = WrapModule.forRootAsync({ useFactory: () => ({ cache: createCache() }) })

  async function compile(wrap, name, Service = Rates) {
    const providers = [{ provide: Rates, useFactory: () => new Service(name) }]
    return closedAfterTest(await nest.Test.createTestingModule({ imports: [wrap], providers }).compile())
  }
  const loadTwice = async (app) => [await app.get(Rates).load(), await app.get(Rates).load()]

  test('on one cache, their singletons of one class have their own entries', async () => {
    const cache = createCache()
    const start = (name) =>
      nest.startContext({
        imports: [nest.WrapModule.forRoot({ cache })],
        providers: [{ provide: Rates, useFactory: () => new Rates(name) }],
      })
    const apps = [await start('north'), await start('south')]
    expect(await Promise.all(apps.map((app) => app.get(Rates).load()))).toEqual(['north 1', 'south 1'])
  })

  test('one after another, each starts empty and leaves no container behind', async () => {
    for (const name of ['first', 'second']) {
      const app = await compile(withOwnCache, name)
      expect(await loadTwice(app)).toEqual([`${name} 1`, `${name} 1`])
      await app.close()
      expect([findContainer(), warnings]).toEqual([undefined, []])
    }
  })

  test('at once, a provider has the cache of its own application, already in onModuleInit', async () => {
    const bothStarted = meeting(2)
    class Warmed extends Rates {
      async onModuleInit() {
        await bothStarted()
        await this.load()
      }
    }
    const apps = await Promise.all(['a', 'b'].map(async (name) => (await compile(withOwnCache, name, Warmed)).init()))

    expect((await Promise.all(apps.map(loadTwice))).flat()).toEqual(['a 1', 'a 1', 'b 1', 'b 1'])
    expect(apps.map((app) => app.get(CACHE).stats().hits)).toEqual([2, 2])
  })

  test('a transient provider, injected or resolved, keeps its application’s cache, also after the close', async () => {
    async function start() {
      const providers = [
        { provide: Rates, useClass: Rates, scope: nest.Scope.TRANSIENT },
        { provide: 'user', inject: [Rates], useFactory: (rates) => ({ rates }) },
        { provide: 'singleton', useClass: Rates },
      ]
      const app = await nest.startContext({ imports: [withOwnCache], providers })
      const objects = [app.get('user').rates, await app.resolve(Rates), app.get('singleton')]
      const cache = app.get(CACHE)
      return { app, haveOwnCache: () => objects.map((object) => getCache(object) === cache) }
    }
    const both = [await start(), await start()]
    const haveOwnCaches = () => both.flatMap(({ haveOwnCache }) => haveOwnCache())

    expect(haveOwnCaches()).toEqual(Array(6).fill(true))
    for (const { app } of both) {
      await app.close()
      expect(haveOwnCaches()).toEqual(Array(6).fill(true))
    }
  })

  test('an object that a closed application and a running one both provide belongs to the running one', async () => {
    const rates = new Rates()
    const metadata = { imports: [withOwnCache], providers: [{ provide: Rates, useFactory: () => rates }] }
    await (await nest.startContext(metadata)).close()
    const app = await nest.startContext(metadata)
    expect(getCache(rates)).toBe(app.get(CACHE))
  })

  test.each([
    [0, 1],
    [1, 0],
  ])('when application %i closes, %i serves the process', async (closing, staying) => {
    const apps = [await compile(withOwnCache), await compile(withOwnCache)]
    expect(getCache(new Rates())).toBe(apps[1].get(CACHE))

    await apps[closing].close()
    expect(getCache()).toBe(apps[staying].get(CACHE))
    await apps[staying].close()
    expect(findContainer()).toBeUndefined()
  })

  test('one that was left open and then replaced with configure does not come back', async () => {
    await compile(withOwnCache)
    configure({ container: undefined })
    await (await compile(withOwnCache)).close()
    expect(findContainer()).toBeUndefined()
  })

  test('a cache that they share is closed with the last', async () => {
    const cache = createCache()
    const wrap = WrapModule.forRoot({ cache })
    const [first, ...others] = [await compile(wrap), await compile(wrap), await compile(wrap)]

    await first.close()
    expect(await isOpen(cache)).toBe(true)
    await Promise.all(others.map((app) => app.close()))
    expect(await isOpen(cache)).toBe(false)
  })

  test('one that is given the closed cache of an earlier one warns, and runs uncached', async () => {
    const wrap = WrapModule.forRoot({ cache: createCache() })
    await (await compile(wrap)).close()

    expect(await loadTwice(await compile(wrap))).toEqual(['rates 1', 'rates 2'])
    expect(warnings).toEqual([wrapError('CACHE_CLOSED', 'forRootAsync')])
  })
}

import { setImmediate } from 'node:timers/promises'
import { CACHE, Cache, configureCache, createCache, getCache } from '@wrap/cache'
import { configure, createContainer, findContainer } from '@wrap/core'
import { expect, onTestFinished, test, vi } from 'vitest'
import { wrapError } from '../../../core/test/support/warnings.ts'
import { closedAfterTest, isOpen, QUIET, Rates } from './load-nest.ts'

export function describeLifecycle(nest, warnings) {
  const { WrapModule, moduleOf, startContext } = nest

  test('any module can inject CACHE, and decorators find any provider', async () => {
    const cache = createCache()
    const feature = moduleOf({ providers: [Rates, { provide: 'seen', inject: [CACHE], useFactory: (it) => [it] }] })
    const app = await startContext({ imports: [feature, WrapModule.forRoot({ cache })] })

    expect(app.get('seen')[0]).toBe(cache)
    expect([await app.get(Rates).load(), await app.get(Rates).load()]).toEqual(['rates 1', 'rates 1'])
    expect([cache.stats().hits, warnings]).toEqual([1, []])
    expect(findContainer().get(Rates)).toBe(app.get(Rates))
    expect([findContainer().has(Rates), findContainer().has('missing')]).toEqual([true, false])
  })

  test.each([
    ['{ cache }', (cache) => ({ cache })],
    ['a promise of { cache }', async (cache) => ({ cache })],
    ['the cache itself', (cache) => cache],
  ])('useFactory gets what it injects, and may return %s', async (_, useFactory) => {
    const cache = createCache()
    const settings = moduleOf({ providers: [{ provide: 'made', useValue: cache }], exports: ['made'] })
    await startContext({ imports: [WrapModule.forRootAsync({ imports: [settings], inject: ['made'], useFactory })] })
    expect(getCache()).toBe(cache)
  })

  test('a provider that is called after the close runs uncached, and still invalidates in its own cache', async () => {
    class Writer {
      @Cache({ invalidates: ['rates'] }) async save() {}
    }
    const cache = createCache()
    const writer = { provide: Writer, useFactory: () => new Writer() }
    const app = await startContext({ imports: [WrapModule.forRoot({ cache })], providers: [Rates, writer] })
    const [rates, late] = [app.get(Rates), app.get(Writer)]
    await app.close()

    expect([await rates.load(), await rates.load()]).toEqual(['rates 1', 'rates 2'])
    await late.save()
    expect(cache.stats().invalidations).toBe(1)
  })

  test('does not start if its cache would take the place of one with a keySpecifier, and has none', async () => {
    const keySpecifier = () => 'Ann'
    configureCache({ keySpecifier })
    onTestFinished(() => configureCache())
    await startContext({ imports: [WrapModule.forRoot({ cache: createCache({ keySpecifier }) })] })
    expect(warnings).toEqual([])
    await expect(startContext({ imports: [WrapModule.forRoot({ cache: createCache() })] })).rejects.toEqual(
      wrapError('INVALID_OPTION', 'Users would share entries'),
    )
  })

  test('the cache serves every lifecycle hook of every module, and is closed after the last', async () => {
    const hooks = [
      'onModuleInit',
      'onApplicationBootstrap',
      'onModuleDestroy',
      'beforeApplicationShutdown',
      'onApplicationShutdown',
    ]
    const [cache, results] = [createCache(), []]
    function caller(imports = []) {
      class Caller extends Rates {}
      for (const hook of hooks) {
        Caller.prototype[hook] = async function () {
          await setImmediate()
          results.push(getCache(this) === cache && (await isOpen(cache)))
        }
      }
      return { imports, providers: [Caller] }
    }
    const global = () => ({ module: moduleOf(caller()), global: true })
    const deep = moduleOf(caller([moduleOf(caller([moduleOf(caller())]))]))
    const wrap = WrapModule.forRootAsync({ imports: [global()], useFactory: () => setImmediate({ cache }) })

    await (await startContext(caller([global(), deep, wrap, global()]))).close()
    expect(results).toEqual(Array(7 * hooks.length).fill(true))
    expect(await isOpen(cache)).toBe(false)
  })

  test.each(['onModuleDestroy', 'beforeApplicationShutdown', 'onApplicationShutdown'])(
    'the cache is closed even if %s throws',
    async (hook) => {
      const [cache, failure] = [createCache(), new Error('The hook failed')]
      const providers = [{ provide: 'faulty', useValue: { [hook]: () => Promise.reject(failure) } }]
      const root = moduleOf({ imports: [WrapModule.forRoot({ cache })], providers })
      const app = await nest.NestFactory.createApplicationContext(root, QUIET)

      // Later versions of Nest only log the error.
      expect(nest.major === 10 ? [failure] : [failure, undefined]).toContain(await app.close().catch((error) => error))
      expect([await isOpen(cache), findContainer()]).toEqual([false, undefined])
    },
  )

  test('at a signal, the cache is closed before the process ends', async () => {
    const cache = createCache()
    const app = await startContext({ imports: [WrapModule.forRoot({ cache })] })
    const kill = vi.spyOn(process, 'kill')
    onTestFinished(() => kill.mockRestore())
    const wasOpenAtEnd = new Promise((tell) => kill.mockImplementation(() => tell(isOpen(cache))))
    app.enableShutdownHooks(['SIGUSR2'])
    process.emit('SIGUSR2', 'SIGUSR2')
    expect(await wasOpenAtEnd).toBe(false)
  })

  test('a cached handler that takes the response runs uncached', async () => {
    let runs = 0
    class Pages {
      @Cache({ key: 'page' }) async sends(response) {
        response.send(`${++runs}`)
      }
      @Cache({ key: 'other' }) async setsHeader(response) {
        return `${++runs}`
      }
      @Cache({ key: 'plain' }) async returns(request) {
        return `${++runs}`
      }
    }
    nest.Res()(Pages.prototype, 'sends', 0)
    nest.Res({ passthrough: true })(Pages.prototype, 'setsHeader', 0)
    nest.Req()(Pages.prototype, 'returns', 0)
    const names = ['sends', 'setsHeader', 'returns']
    const controllers = [nest.controllerOf(Pages, Object.fromEntries(names.map((name) => [name, [nest.Get(name)]])))]
    const root = moduleOf({ imports: [WrapModule.forRoot({ cache: createCache() })], controllers })
    const app = closedAfterTest(await nest.NestFactory.create(root, new nest.ExpressAdapter(), QUIET))
    await app.listen(0, '127.0.0.1')

    const answers = []
    for (const name of [...names, ...names]) answers.push(await (await fetch(`${await app.getUrl()}/${name}`)).text())
    expect(answers).toEqual(['1', '2', '3', '4', '5', '3'])
    expect(warnings).toEqual(['sends', 'setsHeader'].map((name) => wrapError('OWN_RESPONSE', `Pages.${name}: `)))
  })

  test('a provider of a lazy module is found', async () => {
    const app = await startContext({ imports: [WrapModule.forRoot({ cache: createCache() })] })
    expect(findContainer().has('late')).toBe(false)
    await app.get(nest.LazyModuleLoader).load(() => moduleOf({ providers: [{ provide: 'late', useValue: 1 }] }))
    expect(findContainer().get('late')).toBe(1)
  })

  test('after closing, the process has the container that it had before', async () => {
    const before = createContainer()
    configure({ container: before })
    const app = await startContext({ imports: [WrapModule.forRoot({ cache: createCache() })] })
    const during = findContainer()
    await app.close()

    expect(findContainer()).toBe(before)
    expect(during.has(CACHE)).toBe(false)
    expect(() => during.get(CACHE)).toThrow(wrapError('NO_CONTAINER', 'has closed'))
  })

  test('a container that is configured later wins, and outlasts the application', async () => {
    const app = await startContext({ imports: [WrapModule.forRoot({ cache: createCache() })], providers: [Rates] })
    const later = createContainer()
    configure({ container: later })
    expect(findContainer(app.get(Rates))).toBe(later)
    await app.close()
    expect(findContainer()).toBe(later)
  })

  test('outside a request, a request-scoped provider is an error that says so', async () => {
    await startContext({ imports: [WrapModule.forRoot({ cache: createCache() })] })
    expect(() => findContainer().get(nest.REQUEST)).toThrow(wrapError('NO_SCOPE', 'outside an HTTP request'))
  })

  test('a test may override CACHE, and then the factory does not run', async () => {
    const cache = createCache()
    const wrap = WrapModule.forRootAsync({ useFactory: () => expect.unreachable() })
    const builder = nest.Test.createTestingModule({ imports: [wrap], providers: [Rates] })
    const app = closedAfterTest(await builder.overrideProvider(CACHE).useValue(cache).compile())

    await app.get(Rates).load()
    expect(cache.stats().loads).toBe(1)
    await app.close()
    expect(await isOpen(cache)).toBe(false)
  })

  test('a mock in place of CACHE is injected, and cached methods just run', async () => {
    // Not Rates: a method warns once, and this suite runs for several versions in one process.
    class Counter {
      runs = 0
      @Cache() async next() {
        return ++this.runs
      }
    }
    const [cache, mock] = [createCache(), { invalidate() {} }]
    const builder = nest.Test.createTestingModule({ imports: [WrapModule.forRoot({ cache })], providers: [Counter] })
    const app = await builder.overrideProvider(CACHE).useValue(mock).compile()

    expect(app.get(CACHE)).toBe(mock)
    expect([await app.get(Counter).next(), await app.get(Counter).next()]).toEqual([1, 2])
    expect(warnings).toEqual([wrapError('INVALID_ARGUMENT', 'must come from createCache')])
    await app.close()
    expect([findContainer(), await isOpen(cache)]).toEqual([undefined, true])
  })

  test('a preview starts nothing', async () => {
    const root = moduleOf({ imports: [WrapModule.forRootAsync({ useFactory: () => expect.unreachable() })] })
    const app = await nest.NestFactory.create(root, new nest.ExpressAdapter(), { ...QUIET, preview: true })
    await closedAfterTest(app).init()
    expect(findContainer()).toBeUndefined()
  })
}

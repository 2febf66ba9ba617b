import { AsyncLocalStorage, AsyncResource } from 'node:async_hooks'
import { CACHE, Cache, createCache, getCache } from '@wrap/cache'
import { currentScope, findContainer, runInScope } from '@wrap/core'
import { expect, onTestFinished, test } from 'vitest'
import { meeting } from '../../../core/test/support/gate.ts'
import { wrapError } from '../../../core/test/support/warnings.ts'
import { closedAfterTest, QUIET, Rates } from './load-nest.ts'

export function describeHttp(nest, platform, warnings) {
  const { WrapModule, moduleOf, REQUEST, Scope } = nest
  const userOf = (request) => request.headers['x-user']
  const currentUser = () => userOf(findContainer().get(REQUEST))

  /** Serves `handle` at /orders, and gives a function that posts there as a user. */
  async function serve(handle, { cache = createCache(), middleware = [], providers, inject, prepare, testing } = {}) {
    class Orders {
      constructor(...injected) {
        this.injected = injected
      }
      async place(body) {
        return { result: await handle(...this.injected, body) }
      }
    }
    nest.Body()(Orders.prototype, 'place', 0)
    class Root {
      configure(consumer) {
        if (middleware.length) consumer.apply(...middleware).forRoutes(Orders)
      }
    }
    const controllers = [nest.controllerOf(Orders, { place: [nest.Post('orders')] }, inject)]
    moduleOf({ imports: [WrapModule.forRoot({ cache })], controllers, providers: providers ?? [] }, Root)

    const adapter = new nest[`${platform}Adapter`]()
    const app = testing
      ? (await nest.Test.createTestingModule({ imports: [Root] }).compile()).createNestApplication(adapter, QUIET)
      : await nest.NestFactory.create(Root, adapter, QUIET)
    closedAfterTest(app)
    prepare?.(app)
    await app.listen(0, '127.0.0.1')
    return async (user, path = '/orders') => {
      const headers = { 'x-user': user, 'content-type': 'application/json' }
      // Long enough to arrive in several chunks.
      const body = JSON.stringify({ note: 'x'.repeat(90_000) })
      const response = await fetch(`${await app.getUrl()}${path}`, { method: 'POST', headers, body })
      const answer = await response.text()
      return response.ok ? JSON.parse(answer).result : response.status
    }
  }

  test('a request-scoped provider has entries of its own', async () => {
    class Profile {
      constructor(readonly request) {}
      @Cache({ key: 'profile' }) async load() {
        return userOf(this.request)
      }
    }
    nest.Dependencies(REQUEST)(Profile)
    const post = await serve((profile) => profile.load(), { providers: [Profile], inject: [Profile] })
    expect([await post('ann'), await post('bob')]).toEqual(['ann', 'bob'])
  })

  test('a load that takes the request from the container is not stored without a keySpecifier', async () => {
    const cache = createCache()
    const post = await serve(() => cache.remember('page', currentUser), { cache })
    expect([await post('ann'), await post('bob')]).toEqual(['ann', 'bob'])
    expect(warnings).toEqual([wrapError('HIDDEN_DEPENDENCY', 'Give the cache a keySpecifier')])
  })

  test.each([false, true])('each step of a request has its one scope (testing module: %s)', async (testing) => {
    const seen = []
    function note(step, result) {
      seen.push({ step, scope: currentScope() })
      return result
    }
    const filter = { catch: (_, host) => note('filter', host.switchToHttp().getResponse().status(418).send({})) }
    const post = await serve(() => Promise.reject(note('handler', new Error('No tea'))), {
      testing,
      middleware: [(_request, _response, next) => note('middleware', next)()],
      providers: [
        { provide: nest.APP_GUARD, useValue: { canActivate: () => note('guard', true) } },
        { provide: nest.APP_INTERCEPTOR, useValue: { intercept: (_, next) => note('interceptor', next).handle() } },
        { provide: nest.APP_PIPE, useValue: { transform: (value) => note('pipe', value) } },
        { provide: nest.APP_FILTER, useValue: filter },
      ],
    })

    expect([await post('ann'), await post('ann')]).toEqual([418, 418])
    const steps = ['middleware', 'guard', 'interceptor', 'pipe', 'handler', 'filter']
    const scopes = [undefined, ...new Set(seen.map(({ scope }) => scope))]
    expect(seen.map(({ step, scope }) => [step, scopes.indexOf(scope)])).toEqual(
      [1, 2].flatMap((request) => steps.map((step) => [step, request])),
    )
  })

  test.each([
    ['under a global prefix', '/api/orders', (app) => app.setGlobalPrefix('api')],
    ['left out of the prefix', '/orders', (app) => app.setGlobalPrefix('api', { exclude: ['orders'] })],
    [
      'with a version',
      '/v2/orders',
      (app) => app.enableVersioning({ type: nest.VersioningType.URI, defaultVersion: '2' }),
    ],
  ])('a route %s has a scope', async (_, path, prepare) => {
    const post = await serve(currentUser, { prepare })
    expect([await post('ann', path), await post('ann', '/missing')]).toEqual(['ann', 404])
  })

  test('a keySpecifier that reads the request keeps overlapping users apart', async () => {
    const [cache, allArrived] = [createCache({ keySpecifier: currentUser }), meeting(4)]
    const post = await serve(() => allArrived().then(() => new Rates(currentUser()).load()), { cache })

    const users = ['ann', 'bob', 'ann', 'bob']
    expect(await Promise.all(users.map((user) => post(user)))).toEqual(['ann 1', 'bob 1', 'ann 1', 'bob 1'])
    expect(cache.stats().loads).toBe(2)
  })

  test('a guard has its own request’s scope after middleware that called back outside any', async () => {
    const [outside, scopes] = [new AsyncResource('parser'), []]
    function parse(_request, _response, next) {
      scopes.push(currentScope())
      outside.runInAsyncScope(next)
    }
    const guard = { canActivate: () => scopes.push(currentScope()) > 0 }
    const post = await serve(currentUser, { middleware: [parse], prepare: (app) => app.useGlobalGuards(guard) })

    expect(await post('ann')).toBe('ann')
    expect(scopes[1]).toBe(scopes[0])
  })

  test('middleware that calls back from another user’s request does not make the caller that user', async () => {
    const waiting = []
    function pool(_request, _response, next) {
      if (waiting.push(next) === 2) for (const resume of waiting) resume()
    }
    const post = await serve(currentUser, { middleware: [pool] })
    expect(await Promise.all([post('ann'), post('bob')])).toEqual(['ann', 'bob'])
  })

  test('a scope or other context that middleware opens is kept', async () => {
    const storage = new AsyncLocalStorage()
    const container = new Map([['tenant', 'acme']])
    const open = (_request, _response, next) => storage.run('trace', () => runInScope({ container }, next))
    const post = await serve(() => [storage.getStore(), findContainer().get('tenant')], { middleware: [open] })
    expect(await post('ann')).toEqual(['trace', 'acme'])
  })

  const session = (more) => ({
    provide: 'session',
    scope: Scope.REQUEST,
    inject: [REQUEST],
    useFactory: (request) => ({ request }),
    ...more,
  })

  test('the container gives the request-scoped providers that the controller got', async () => {
    const allArrived = meeting(2)
    async function handle(own, basket) {
      await allArrived()
      const found = ['session', 'alias', 'basket', REQUEST].map((token) => findContainer().get(token))
      return [userOf(own.request), ...[own, own, basket, own.request].map((each, index) => each === found[index])]
    }
    // The basket is request-scoped only by what it injects.
    const basket = { provide: 'basket', inject: ['session'], useFactory: () => ({}) }
    const providers = [session(), basket, { provide: 'alias', useExisting: 'session' }]
    const post = await serve(handle, { providers, inject: ['session', 'basket'] })

    const users = ['ann', 'bob']
    expect(await Promise.all(users.map((user) => post(user)))).toEqual(
      users.map((user) => [user, true, true, true, true]),
    )
  })

  test('the container gives a durable provider of the request’s tenant', async () => {
    const tenants = { ann: nest.ContextIdFactory.create(), bob: nest.ContextIdFactory.create() }
    nest.ContextIdFactory.apply({
      attach: (id, request) => (provider) => (provider.isTreeDurable ? tenants[userOf(request)] : id),
    })
    onTestFinished(() => nest.ContextIdFactory.apply(undefined))
    let built = 0
    const providers = [session({ durable: true, inject: [], useFactory: () => ({ number: ++built }) })]
    const post = await serve(() => findContainer().get('session').number, { providers, inject: ['session'] })

    expect([await post('ann'), await post('bob'), await post('ann')]).toEqual([1, 2, 1])
  })

  test('a request-scoped provider that the route does not use is an error that says to inject it', async () => {
    const thrown = []
    const providers = [session()]
    const prepare = (app) =>
      app.useGlobalInterceptors({
        intercept: (_, next) => next.handle().pipe(nest.rxjs.tap({ error: (error) => thrown.push(error) })),
      })
    const post = await serve(() => findContainer().get('session'), { providers, prepare })

    expect(await post('ann')).toBe(500)
    expect(thrown).toEqual([wrapError('UNKNOWN_TOKEN', /'session' is request-scoped.*Inject it/)])
  })

  test('a request is served by the cache of its own application, not the newest', async () => {
    const handle = (cache) => getCache() === cache
    const posts = [await serve(handle, { inject: [CACHE] }), await serve(handle, { inject: [CACHE] })]
    expect(await Promise.all(posts.map((post) => post('ann')))).toEqual([true, true])
  })
}

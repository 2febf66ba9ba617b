import { Cache, createCache } from '@wrap/cache'
import { findContainer } from '@wrap/core'
import { expect, test } from 'vitest'
import { meeting } from '../../../core/test/support/gate.ts'
import { collectWarnings } from '../../../core/test/support/warnings.ts'
import { closedAfterTest, QUIET } from './load-nest.ts'

/** @param gql The exports of `@nestjs/graphql` and of a driver's package. */
export function describeGraphql(nest, gql, platform) {
  const warnings = collectWarnings()
  const typeDefs = 'type Query { value: String, order: Order } type Order { buyer: String }'
  const session = {
    provide: 'session',
    scope: nest.Scope.REQUEST,
    inject: [nest.REQUEST],
    useFactory: ({ req }) => ({ user: req.headers['x-user'] }),
  }
  const currentSession = () => findContainer().get('session')

  function resolverOf(type, method, decorator, inject = [], parent = undefined) {
    decorator(type.prototype, method, Object.getOwnPropertyDescriptor(type.prototype, method))
    nest.Dependencies(...inject)(type)
    gql.Resolver(parent)(type)
    return type
  }

  /** Gives a function that sends one query as a user, or several as a batch. */
  async function serve(providers, cache = createCache()) {
    const driver =
      platform === 'Express'
        ? { driver: gql.ApolloDriver, allowBatchedHttpRequests: true }
        : { driver: gql.MercuriusDriver, allowBatchedQueries: true }
    const imports = [nest.WrapModule.forRoot({ cache }), gql.GraphQLModule.forRoot({ ...driver, typeDefs })]
    const root = nest.moduleOf({ imports, providers: [session, ...providers] })
    const app = closedAfterTest(await nest.NestFactory.create(root, new nest[`${platform}Adapter`](), QUIET))
    await app.listen(0, '127.0.0.1')
    return async (user, ...queries) => {
      const batch = queries.map((query) => ({ query }))
      const response = await fetch(`${await app.getUrl()}/graphql`, {
        method: 'POST',
        headers: { 'x-user': user, 'content-type': 'application/json' },
        body: JSON.stringify(batch.length > 1 ? batch : batch[0]),
      })
      return [await response.json()].flat().map(({ data, errors }) => errors ?? Object.values(data)[0])
    }
  }

  test('a resolver with no parameters is cached, for each user that its request-scoped provider names', async () => {
    let runs = 0
    class Values {
      constructor(session) {
        this.session = session
      }
      @Cache() async value() {
        return `${this.session.user} ${++runs}`
      }
    }
    const cache = createCache({ keySpecifier: () => currentSession().user })
    const ask = await serve([resolverOf(Values, 'value', gql.Query('value'), ['session'])], cache)
    const answers = []
    for (const user of ['ann', 'bob', 'ann', 'bob']) answers.push(...(await ask(user, '{ value }')))
    expect([answers, warnings]).toEqual([['ann 1', 'bob 2', 'ann 1', 'bob 2'], []])
  })

  test('a guard and a field resolver find the provider too', async () => {
    class Orders {
      find() {
        return {}
      }
    }
    class Buyers {
      constructor(session) {
        this.session = session
      }
      buyer() {
        return currentSession() === this.session && this.session.user
      }
    }
    class Values {
      value() {
        return 'allowed'
      }
    }
    nest.UseGuards({ canActivate: () => currentSession().user === 'ann' })(Values)
    const ask = await serve([
      resolverOf(Orders, 'find', gql.Query('order')),
      resolverOf(Buyers, 'buyer', gql.ResolveField('buyer'), ['session'], 'Order'),
      resolverOf(Values, 'value', gql.Query('value'), ['session']),
    ])
    expect([await ask('ann', '{ order { buyer } }'), await ask('ann', '{ value }')]).toEqual([
      [{ buyer: 'ann' }],
      ['allowed'],
    ])
  })

  test('each operation of a batch finds the provider that it was given', async () => {
    const bothArrived = meeting(2)
    class Values {
      constructor(session) {
        this.session = session
      }
      async value() {
        await bothArrived()
        return `${currentSession() === this.session}`
      }
    }
    const ask = await serve([resolverOf(Values, 'value', gql.Query('value'), ['session'])])
    expect(await ask('ann', '{ value }', '{ value }')).toEqual(['true', 'true'])
  })
}

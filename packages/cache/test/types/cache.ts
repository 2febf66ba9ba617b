import KeyvRedis from '@keyv/redis'
import { CACHE, Cache, cached, cacheOf, createCache, NoCache } from '@wrap/cache'
import { createRedisCache } from '@wrap/cache/redis'
import { createContainer } from '@wrap/core'
import Keyv from 'keyv'
import { expectTypeOf } from 'vitest'

interface User {
  id: number
  deptId?: string
}

class Money {
  private constructor(readonly cents: number) {}
  static of = (cents: number) => new Money(cents)
}
const cache: Cache = createCache({
  store: new Keyv(new KeyvRedis()),
  classes: [Date, { type: Money, encode: (money: Money) => money.cents, decode: Money.of }],
})
expectTypeOf(createContainer().value(CACHE, cache).get(CACHE)).toEqualTypeOf<Cache>()
createRedisCache({ host: '127.0.0.1', port: 6380, db: 1, tls: {}, password: 'secret' })
createRedisCache({ rootNodes: [{ url: 'redis://127.0.0.1' }] }, { local: { ttl: '1s' } })
expectTypeOf(cache.remember('k', async () => 1, { ttl: (result) => result * 1000 })).toEqualTypeOf<Promise<number>>()

@Cache({ ttl: '1m', methods: ['inferred'] })
class Users {
  @Cache({
    key: (id, lang) => `${id.toFixed()}:${lang.trim()}`,
    ttl: (user) => (user?.id ? '1h' : 0),
    tags: (id) => [id, `user-${id.toFixed()}`],
    when: (id) => id > 0,
    unless: (user) => expectTypeOf(user).toEqualTypeOf<User | null>(),
  })
  async inferred(_id: number, _lang: string): Promise<User | null> {
    return null
  }
  @Cache({ key: (item) => item.id }) async generic<Item extends { id: number }>(
    item: Item,
    _page = 1,
  ): Promise<Item[]> {
    return [item]
  }
  overloaded(id: string): Promise<string>
  overloaded(id: number): Promise<number>
  @Cache async overloaded(id: unknown) {
    return id
  }
  @Cache({ key: '{{{0.id}}}:{name}:{this.tenant}', tags: ['dept-{0.deptId?}'], cache: CACHE }) async paths(
    _user: User,
  ) {}
  @Cache({ invalidates: ['user:{user.id}'], params: ['user'] }) async named(_user: User) {}
  @NoCache async skipped(): Promise<void> {
    expectTypeOf(await cacheOf(this, 'inferred').refresh(1, 'en')).toEqualTypeOf<User | null>()
  }

  // @ts-expect-error the method must return a promise
  @Cache({ ttl: '1m' }) synchronous() {
    return 1
  }
  // @ts-expect-error likewise without a call
  @Cache bareSynchronous() {
    return 1
  }
  // @ts-expect-error no such property
  @Cache({ key: 'user:{0.id}:{0.usrId}' }) async wrongKey(_user: User) {}
  // @ts-expect-error no such property
  @Cache({ tags: ['user', 'dept-{0.dept}'] }) async wrongTag(_user: User) {}
  // @ts-expect-error no such property
  @Cache({ invalidatesTags: ['{user.dept}'], params: ['user'] }) async wrongNamed(_user: User) {}
  // @ts-expect-error a key function returns text
  @Cache({ key: (user) => user }) async wrongResult(_user: User) {}
}

@Cache({ methods: ['find', 'count'] })
class Named {
  async find() {}
  static async count() {}
}
// @ts-expect-error there is no such method
@Cache({ methods: ['fnd'] })
export class Misspelt {
  async find() {}
}
// @ts-expect-error it returns no promise
@Cache({ methods: ['find'] })
export class Synchronous {
  find() {}
}
// @ts-expect-error methods is required
@Cache({ ttl: '1m' })
export class Unnamed {}

const users = new Users()
expectTypeOf(new Named()).toEqualTypeOf<Named>()
expectTypeOf(users.generic({ id: 1, name: 'a' })).toEqualTypeOf<Promise<{ id: number; name: string }[]>>()
expectTypeOf(users.overloaded(1)).toEqualTypeOf<Promise<number>>()
expectTypeOf(cacheOf(users, 'inferred').refresh(1, 'en')).toEqualTypeOf<Promise<User | null>>()
// @ts-expect-error arguments are checked
cacheOf(users, 'inferred').invalidate('1', 'en')

const view = cached({ size: 1, add: (a: number, b: number) => a + b, echo: async <Item>(item: Item) => [item] })
expectTypeOf(view.add).toEqualTypeOf<(a: number, b: number) => Promise<number>>()
expectTypeOf(view.echo('a')).toEqualTypeOf<Promise<string[]>>()
expectTypeOf(view.size).toEqualTypeOf<number>()

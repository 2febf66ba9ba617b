import { Memo, Memoize, memoize, memoOf, NoMemoize } from '@wrap/memo'
import { expectTypeOf } from 'vitest'

interface User {
  id: number
  address?: { zip: string } | null
  roles: string[]
  headers: Record<string, string>
  getId(): number
}

@Memoize({ ttl: '30s' })
class Users {
  tenant = 't'

  @Memo((user, page) => {
    expectTypeOf(user).toEqualTypeOf<User>()
    return expectTypeOf(page).toEqualTypeOf<number>()
  })
  inferred(_user: User, _page: number) {}
  @Memo((user) => user.id) fewerParameters(_user: User, _page: number) {}
  @Memo(function () {
    return this.tenant
  })
  usesThis() {}
  @Memo((item) => item.id) generic<Item extends { id: number }>(item: Item, _page = 1): Item[] {
    return [item]
  }
  // @ts-expect-error the callback's parameter is a User
  @Memo((user) => user.usrId) wrongCallback(_user: User) {}

  @Memo([
    '0.id',
    '0.address.zip',
    '0.address?.zip',
    '0.roles[0]',
    "0.headers['x.id']",
    '0.getId()',
    '1.length',
    'this.tenant',
    'name',
  ])
  paths(_user: User, _text?: string) {}
  @Memo(['1.id', '5']) rest(..._users: User[]) {}
  @Memo(['0.id']) genericPath<Item extends { id: number }>(item: Item) {
    return item
  }
  @Memo(['user.id', 'page', 'lang'], { params: ['user', 'page'] }) named(_user: User, _page: { lang: string }) {}
  // @ts-expect-error no such property
  @Memo(['0.usrId']) wrongProperty(_user: User) {}
  // @ts-expect-error no such nested property
  @Memo(['0.address.zap']) wrongNested(_user: User) {}
  // @ts-expect-error no such position
  @Memo(['1']) wrongPosition(_user: User) {}
  // @ts-expect-error id is no function
  @Memo(['0.id()']) wrongCall(_user: User) {}
  // @ts-expect-error no such property
  @Memo(['user.usrId'], { params: ['user'] }) wrongNamed(_user: User) {}
  // @ts-expect-error params has no such name
  @Memo(['usr'], { params: ['user'] }) wrongName(_user: User) {}
  // @ts-expect-error no such option
  @Memo([], { tll: '1s' }) wrongOption() {}

  // @ts-expect-error no such property
  @Memo(['users[0].usrId'], { params: ['...users'] }) wrongRest(..._users: User[]) {}

  save(user: User): void {
    memoOf(this, 'inferred').forget(user, 1)
    memoOf(this, 'table').flush()
    // @ts-expect-error arguments are checked on this too
    memoOf(this, 'inferred').forget(1)
  }

  @Memo bare() {}
  @Memo() get table() {
    return [1]
  }
  @Memoize static search(_text: string) {}
  @NoMemoize random() {}
}

@Memoize
class Bare {}

const users = new Users()
expectTypeOf(new Bare()).toEqualTypeOf<Bare>()
expectTypeOf(users.generic({ id: 1, name: 'a' })).toEqualTypeOf<{ id: number; name: string }[]>()
expectTypeOf(memoOf(Users, 'search').has('text')).toEqualTypeOf<boolean>()
memoOf(users, 'table').forget()
memoOf(users).flush()
// @ts-expect-error arguments are checked
memoOf(Users, 'search').forget(1)
// @ts-expect-error no such member
memoOf(users, 'serch')

expectTypeOf(memoize(<Item>(item: Item) => [item])('a')).toEqualTypeOf<string[]>()
expectTypeOf(memoize().memo('k', () => 1)).toEqualTypeOf<number>()
expectTypeOf(
  memoize()
    .for(Users)
    .memo(1 as number | undefined, () => 1),
).toEqualTypeOf<number | null>()
// @ts-expect-error outside a namespace a key is needed
memoize().memo(null, () => 1)

class WithPrivateMembers {
  #calls = 0
  constructor(private readonly step: number) {}
  @Memoize count(id: number) {
    return id + this.step * ++this.#calls
  }
  reset() {
    memoOf(this, 'count').forget(1)
  }
}
memoOf(new WithPrivateMembers(1), 'count').forget(1)
// @ts-expect-error arguments are checked
memoOf(new WithPrivateMembers(1), 'count').forget('1')

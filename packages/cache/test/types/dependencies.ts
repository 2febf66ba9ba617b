import { Cache, cached, createCache } from '@wrap/cache'
import { expectTypeOf } from 'vitest'

interface User {
  id: number
  teamId?: string
  roles: readonly { name: string }[]
}
type Tree = { id: number; children: Tree[] }
type Outcome = { ok: true; user: User } | { ok: false }

declare const any: never

export class Users {
  @Cache({ tags: ['user-{return.id}', 'team-{return.teamId?}', 'role-{return.roles[*].name}', '{return}'] })
  async nullable(_email: string): Promise<User | null> {
    return any
  }
  @Cache({ tags: ['{return[*].id}-{return[*].roles[*].name}', '{return[0].id}'] }) async array(): Promise<User[]> {
    return any
  }
  @Cache({ tags: ['{return[*].id}'] }) async set(): Promise<ReadonlySet<User> | undefined> {
    return any
  }
  @Cache({ invalidatesTags: ['{return[*].id}'] }) async map(): Promise<Map<string, User>> {
    return any
  }
  @Cache({ tags: ['{return.user?.id}'] }) async union(): Promise<Outcome> {
    return any
  }
  @Cache({ tags: ['{return.children[*].children[*].id}'] }) async recursive(): Promise<Tree> {
    return any
  }
  @Cache({ tags: ['{return[*].id}'] }) async generic<Item extends { id: number }>(items: Item[]): Promise<Item[]> {
    return items
  }
  @Cache({ tags: ['{return.rows[*].id}'] }) async inferred() {
    return { rows: [{ id: 1 }] }
  }
  @Cache({ invalidates: ['{0[*].id}', '{ids[*]}', '{returned.x}'] }) async lists(_users: User[], _ids: Set<number>) {}
  @Cache({ invalidates: ['{users[*].id}'], params: ['users'] }) async named(_users?: User[]) {}
  @Cache({ key: '{depart}:{return}' }) async destructured(_trip: { depart: string; return: string }) {}
  @Cache({
    inherit: false,
    resultTags: (users, team) => [
      expectTypeOf(users).toEqualTypeOf<User[]>() && team.trim(),
      ...users.map(({ id }) => id),
    ],
  })
  async byFunction(_team: string): Promise<User[]> {
    return any
  }

  // @ts-expect-error no such property
  @Cache({ tags: ['user-{return.usrId}'] }) async wrongTag(): Promise<User> {
    return any
  }
  // @ts-expect-error no such property
  @Cache({ invalidates: ['user:{return.usrId}'] }) async wrongKey(): Promise<User | null> {
    return any
  }
  // @ts-expect-error no such property
  @Cache({ invalidatesTags: ['{return.id}', '{return.roles[*].nme}'] }) async wrongItem(): Promise<User> {
    return any
  }
  // @ts-expect-error the items of a Map are its values
  @Cache({ tags: ['{return[*].length}'] }) async wrongValue(): Promise<Map<string, User>> {
    return any
  }
  // @ts-expect-error a list needs [*]
  @Cache({ tags: ['{return.id}'] }) async missingEach(): Promise<User[]> {
    return any
  }
  // @ts-expect-error it is no list
  @Cache({ tags: ['{return[*]}'] }) async noList(): Promise<string> {
    return any
  }
  // @ts-expect-error there is no result
  @Cache({ invalidates: ['{return.id}'] }) async noResult(): Promise<void> {}
  // @ts-expect-error no such property
  @Cache({ invalidates: ['{0[*].usrId}'] }) async wrongArgument(_users: User[]) {}
  // @ts-expect-error a key is needed before there is a result
  @Cache({ key: 'user:{return.id}' }) async resultInKey(): Promise<User> {
    return any
  }
  // @ts-expect-error a key is one text
  @Cache({ key: 'user:{0[*]}' }) async listInKey(_ids: number[]) {}
  // @ts-expect-error the result may be null
  @Cache({ resultTags: (user) => [user.id] }) async unchecked(): Promise<User | null> {
    return any
  }
  // @ts-expect-error tags are text
  @Cache({ resultTags: (user) => [user] }) async notText(): Promise<User> {
    return any
  }
}

@Cache({ tags: ['{return.id}'], resultTags: (result) => [result.id], inherit: false, methods: 'all' })
export class Whole {}

const cache = createCache()
cache.remember('k', async (): Promise<User> => any, { resultTags: (user) => [user.id], inherit: false })
// @ts-expect-error no such property
cache.remember('k', async (): Promise<User> => any, { resultTags: (user) => [user.usrId] })
cached({}, { resultTags: (result) => [result.id], inherit: false })

/** Paths through a class's type parameter cannot be checked, and must not be refused for that. */
export class Repository<Row extends { id: number }> {
  rows: Row[] = []
  @Cache({ tags: ['row-{return[*].id}'] }) async all() {
    return this.rows
  }
  @Cache({ tags: ['row-{return.id}', 'rows'] }) async find(_id: number): Promise<Row | null> {
    return any
  }
  @Cache({ tags: ['row-{return.items[*].id}'] }) async page(): Promise<{ items: readonly Partial<Row>[] }> {
    return any
  }
  @Cache({ key: 'row:{0.id}', invalidatesTags: ['row-{return.id}', '{1[*].id}'] }) async save(
    row: Row,
    _others: Row[],
  ) {
    return row
  }
  // @ts-expect-error what does not depend on it is still checked
  @Cache({ tags: ['{return.itms[*].id}'] }) async wrong(): Promise<{ items: Row[] }> {
    return any
  }
}

import { AsyncResource } from 'node:async_hooks'
import pg from 'pg'
import { describe, expect, test, vi } from 'vitest'
import {
  changeUrl,
  collectSent,
  connect,
  skipPostgres,
  startApp,
  untilBlocked,
  usePostgres,
} from './support/database.js'

const BLOG = `
  CREATE TABLE users (id int PRIMARY KEY, name text);
  CREATE TABLE posts (id int PRIMARY KEY, slug text UNIQUE, author int REFERENCES users, editor int);
  CREATE TABLE likes (post int REFERENCES posts, fan int REFERENCES users, PRIMARY KEY (post, fan));
  INSERT INTO users SELECT n, 'u' || n FROM generate_series(1, 300) n;
  INSERT INTO posts VALUES (1, 'one', 1), (2, 'two', 2);
  INSERT INTO likes VALUES (1, 3), (2, 4);`
const FANS = 'SELECT name FROM users JOIN likes ON fan = users.id WHERE post = $1 ORDER BY id'
const rename = (id, name = 'new') => `UPDATE users SET name = '${name}' WHERE id = ${id}`

describe.skipIf(skipPostgres)('a link', () => {
  const createDatabase = usePostgres()

  test('follows a row that the join left out, once that qualifies', async () => {
    const app = await startApp((await createDatabase(BLOG)).url)
    const query = ["SELECT users.id FROM users JOIN likes ON fan = users.id WHERE post = $1 AND name = 'new'", 1]
    await app.prime(...query)
    await app.pool.query(rename(4))
    expect(await app.isHit(...query)).toBe(true)
    await app.pool.query(rename(3))
    expect(await app.read(...query)).toEqual([[3]])
  })

  test('follows a row that joins it just after its lookup', async () => {
    const { url } = await createDatabase(BLOG)
    const app = await startApp(url)
    const outside = new AsyncResource('outside')
    const { query } = pg.Client.prototype
    const spy = vi.spyOn(pg.Client.prototype, 'query').mockImplementation(function (...call) {
      const answer = query.apply(this, call)
      if (!/^SELECT "fan"/.test(call[0].text)) return answer
      spy.mockRestore()
      return answer.finally(() => outside.runInAsyncScope(() => app.pool.query('INSERT INTO likes VALUES (1, 4)')))
    })
    expect(await app.read(FANS, 1)).toEqual([['u3'], ['u4']])
    await app.pool.query(rename(4))
    expect(await app.read(FANS, 1)).toEqual([['u3'], ['new']])
  })

  test('may lead to another, and its values stay values', async () => {
    const app = await startApp((await createDatabase(BLOG)).url)
    const slug = `it's {"a", b} \\ NULL`
    const query = [
      `${FANS.replace('WHERE post', 'JOIN posts p ON p.id = post WHERE slug')}`.replace('BY id', 'BY 1'),
      slug,
    ]
    await app.pool.query('UPDATE posts SET slug = $1 WHERE id = 1', [slug])
    await app.prime(...query)
    await app.pool.query(`${rename(4)}; INSERT INTO likes VALUES (2, 5)`)
    expect(await app.isHit(...query)).toBe(true)
    await app.pool.query(rename(3))
    expect(await app.read(...query)).toEqual([['new']])
  })

  test('gives way to the whole table past 200 values, or without an index, and a note says what would narrow it', async () => {
    const app = await startApp((await createDatabase(BLOG)).url)
    await app.pool.query('INSERT INTO likes SELECT 1, generate_series(100, 299)')
    for (const [query, note] of [
      [[FANS, 1], 'all of public.users: more than 200 rows of likes lead to it. Filter those further'],
      [
        ['SELECT name FROM users JOIN posts ON author = users.id WHERE editor = $1', 1],
        'all of public.users: it is reached through posts, whose column editor has no index or foreign key. Add an index',
      ],
    ]) {
      await app.prime(...query)
      expect((await app.explain(...query)).notes.join()).toContain(note)
      await app.pool.query(rename(50))
      expect(await app.isHit(...query)).toBe(false)
    }
  })

  test('is no longer looked up where its table is hardly ever written, until it is', async () => {
    const app = await startApp((await createDatabase(BLOG)).url)
    const lookups = collectSent(/^SELECT "fan"/)
    for (let post = 1000; post < 2200; post++) await app.read(FANS, post)
    expect(lookups).toHaveLength(1000)
    await app.prime(FANS, 1)
    await app.pool.query(rename(3))
    expect(await app.read(FANS, 1)).toEqual([['new']])
    await app.pool.query(rename(4))
    expect(await app.isHit(FANS, 1)).toBe(true)
  })

  test.for(['', 'BEGIN'])('that the role may not look up fails no query, after "%s"', async (begin) => {
    const { url, other, warnings } = await createDatabase(`${BLOG}
      CREATE VIEW fans AS SELECT post, name FROM users JOIN likes ON fan = users.id;
      CREATE ROLE viewer${begin} LOGIN; GRANT SELECT ON fans TO viewer${begin}`)
    const { cache, tracker } = await startApp(url)
    const client = await connect(changeUrl(url, { username: `viewer${begin}`.toLowerCase() }), tracker.pg)
    const read = () =>
      cache.remember('key', async () => {
        await client.query(begin)
        const { rows } = await client.query('SELECT name FROM fans WHERE post = 1')
        return [rows[0].name, (await client.query(begin && 'COMMIT')).command]
      })
    expect(await read()).toEqual(['u3', begin ? 'COMMIT' : null])
    expect((await cache.explain('key')).notes.join()).toContain('likes, which the role may not read. Grant that')
    await other.query(rename(3))
    await tracker.sync()
    expect([(await read())[0], warnings]).toEqual(['new', []])
  })

  test.for([
    ['a cancel', 'pg_cancel_backend', {}, { code: '57014' }],
    ['the end of its connection', 'pg_terminate_backend', {}, { code: '57P01' }],
    ["the query's own timeout", undefined, { query_timeout: 500 }, { message: 'Query read timeout' }],
  ])('that waits for a lock gives the caller %s, and leaves no wrong entry', async ([, signal, options, error]) => {
    const { url, other } = await createDatabase(BLOG)
    const app = await startApp(url)
    const [client, locker] = [await connect(url, app.tracker.pg), await connect(url)]
    const read = (post) =>
      app.cache.remember(
        `fans ${post}`,
        async () => (await client.query({ text: FANS, values: [post], ...(post === 1 && options) })).rows,
      )
    await read(2)
    await locker.query('BEGIN; LOCK likes')
    const failing = expect(read(1)).rejects.toMatchObject(error)
    if (signal) await untilBlocked(other).then(() => other.query(`SELECT ${signal}(${client.processID})`))
    await failing
    const next = signal === 'pg_terminate_backend' ? undefined : read('01')
    await locker.query('COMMIT')
    expect([await next, await app.read(FANS, '01'), await app.read(FANS, 1)]).toEqual([
      next && [{ name: 'u3' }],
      [['u3']],
      [['u3']],
    ])
  })

  test('leaves a transaction as it was, for what follows', async () => {
    const { url, other } = await createDatabase(BLOG)
    const { cache, tracker } = await startApp(url)
    const client = await connect(url, tracker.pg)
    await cache.remember('key', async () => {
      await client.query('BEGIN')
      await client.query(FANS, [1])
      await client.query('SAVEPOINT mine')
      await client.query(FANS, [2])
      await client.query('RELEASE mine')
      // This fails under any savepoint.
      await client.query('SELECT pg_export_snapshot()')
      await client.query(rename(3))
      await client.query('COMMIT')
    })
    expect((await other.query(FANS, [1])).rows).toEqual([{ name: 'new' }])
  })

  test('is not looked up in a serializable transaction, where one more read can fail another', async () => {
    const { url } = await createDatabase(BLOG)
    const { cache, tracker } = await startApp(url)
    const [client, lookups] = [await connect(url, tracker.pg), collectSent(/^SELECT "fan"/)]
    await cache.remember('key', async () => {
      await client.query('BEGIN ISOLATION LEVEL SERIALIZABLE')
      await client.query(FANS, [1])
      await client.query('COMMIT')
    })
    expect([lookups, (await cache.explain('key')).dependsOn.tags]).toEqual([
      [],
      expect.arrayContaining(['pg:public.users']),
    ])
  })
})

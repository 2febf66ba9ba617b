import { AsyncLocalStorage } from 'node:async_hooks'
import { createHash } from 'node:crypto'
import { Cache, CacheEach, cacheOf, createCache } from '@wrap/cache'
import { describe, expect, test } from 'vitest'
import { OF_PROJECT, retitle, skipPostgres, startApp, TABLES, usePostgres } from './support/database.js'

const UUID = 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'
const hashed = (text) => `#${createHash('sha256').update(text).digest('hex').slice(0, 16)}`

describe.skipIf(skipPostgres)('what a query depends on', () => {
  const createDatabase = usePostgres()

  test('a method with only a ttl follows its rows, and a method that calls it does too', async () => {
    const { url, warnings } = await createDatabase()
    const { cache, pool } = await startApp(url)
    let runs = 0
    class Issues {
      @Cache({ cache, ttl: '5m', inherit: false })
      async titles(project) {
        runs++
        return (await pool.query(OF_PROJECT, [project])).rows.map(({ title }) => title).join()
      }
      @Cache({ cache, ttl: '5m' })
      async board() {
        return `${await this.titles(1)} | ${await this.titles(2)}`
      }
    }
    const issues = new Issues()
    expect(await issues.board()).toBe('a | b')
    await pool.query("INSERT INTO issues VALUES (3, 1, 'c')")
    expect([await issues.board(), runs]).toEqual(['a,c | b', 3])
    await pool.query('UPDATE issues SET project_id = 2 WHERE id = 1')
    expect(await issues.board()).toBe('c | a,b')
    await pool.query('DELETE FROM projects WHERE id = 2')
    expect(await issues.board()).toBe('c | ')
    expect((await cacheOf(issues, 'titles').explain(1)).dependsOn.tags).toContain('pg:public.issues.project_id=1')
    expect(warnings).toEqual([])
  })

  test('each id of a list method follows the rows of its run', async () => {
    const { cache, pool } = await startApp((await createDatabase()).url)
    class Projects {
      @CacheEach({ cache, key: 'project:{ids[*]}', by: 'id' })
      async many(ids) {
        return (await pool.query('SELECT * FROM projects WHERE id = ANY ($1)', [ids])).rows
      }
    }
    const names = async (...ids) => (await new Projects().many(ids)).map((project) => project?.name).join('')
    expect(await names(1, 2, 3)).toBe('onetwo')
    await pool.query("INSERT INTO projects VALUES (3, 'three')")
    expect(await names(3)).toBe('three')
  })

  test("it works beside a cache's verify and keySpecifier, with a query that is returned and not awaited", async () => {
    const { url, warnings } = await createDatabase()
    const user = new AsyncLocalStorage()
    const cache = createCache({ verify: 1, keySpecifier: () => user.getStore().id })
    const { pool } = await startApp(url, { cache })
    // biome-ignore lint/suspicious/noThenProperty: as an ORM's query, which starts when it is awaited
    const lazy = { then: (resolve) => pool.query(OF_PROJECT, [1]).then(({ rows }) => resolve(rows[0].title)) }
    const read = () => user.run({ id: 7 }, () => cache.remember('title', () => lazy))
    expect([await read(), await read(), cache.stats().hits]).toEqual(['a', 'a', 1])
    await cache.idle()
    await pool.query(retitle('new'))
    expect([await read(), warnings]).toEqual(['new', []])
  })

  test('the tags of queries', async () => {
    const { url, other, warnings } = await createDatabase(`${TABLES}
      CREATE EXTENSION citext;
      CREATE COLLATION loose (provider = icu, locale = 'und-u-ks-level2', deterministic = false);
      CREATE TABLE k (u uuid UNIQUE, t text UNIQUE, big int8 UNIQUE, n numeric UNIQUE, ci citext UNIQUE,
        c char(3) UNIQUE, loose text COLLATE loose UNIQUE);
      CREATE VIEW board AS SELECT p.id, title FROM projects p LEFT JOIN issues i ON project_id = p.id;
      CREATE FUNCTION twice(int) RETURNS int IMMUTABLE RETURN 2 * $1`)
    const app = await startApp(url)
    const cases = [
      ['issues.id=7', 'SELECT * FROM issues WHERE project_id = 1 AND id = $1', '007'],
      ['issues.id=-7 issues.id=0', 'SELECT * FROM issues WHERE id IN (-7, 0, NULL)'],
      ['issues.id=1 issues.project_id=2', 'SELECT * FROM issues WHERE id = 1 OR project_id = ANY ($1)', [2, null]],
      ['issues.id=1 issues.project_id=1', 'SELECT * FROM issues WHERE id = $1 OR project_id = $1', 1],
      ['issues', "SELECT * FROM issues WHERE id = 1 OR title = 'a'"],
      ['issues.project_id=1 projects.id=1', 'SELECT * FROM board WHERE id = 1'],
      ['issues.id=1 projects.id=1', 'SELECT * FROM issues i JOIN projects p ON p.id = project_id WHERE i.id = 1'],
      ['issues.project_id=1 projects', 'SELECT * FROM projects p LEFT JOIN issues ON project_id = p.id AND p.id = 1'],
      ['issues.id=1 projects.id=1', 'SELECT * FROM issues NATURAL JOIN projects WHERE id = 1'],
      ['issues.id=1', 'SELECT twice(id), to_json(title) FROM public.issues WHERE public.issues.id = 1'],
      [
        'issues.project_id=1 projects.id=1',
        `SELECT * FROM (SELECT * FROM projects WHERE id = 1 LIMIT 1) p,
          LATERAL (SELECT json_agg(i) FROM issues i WHERE project_id = p.id) list`,
      ],
      // The count is there for every project, and so is the subquery beside it.
      [
        'issues issues.project_id=1 projects',
        `SELECT * FROM projects p, LATERAL (
          SELECT count(*), (SELECT max(id) FROM issues WHERE id = p.id) FROM issues WHERE project_id = p.id AND p.id = 1
        ) totals`,
      ],
      // Here id is the function's column, and not the project's.
      [
        'issues projects.id=1',
        `SELECT (SELECT count(*) FROM issues i(n), generate_series(1, 2) id WHERE n = id) FROM projects WHERE id = 1`,
      ],
      ['issues', 'SELECT * FROM issues WHERE id = ANY ($1)', Array.from({ length: 501 }, (_, id) => id)],
      ['issues', 'SELECT * FROM issues WHERE id = ANY ($1)', '{1}'],
      ['issues', 'SELECT * FROM issues WHERE id = $1', ' 1'],
      ['issues', 'SELECT * FROM issues WHERE id = 1.4::int'],
      ['issues', 'SELECT * FROM issues WHERE id = NULL'],
      ['issues', 'SELECT * FROM issues WHERE $1::real > 0 AND id = $1', 16_777_217],
      [`k.u=${UUID}`, 'SELECT * FROM k WHERE u = $1::uuid', UUID.toUpperCase()],
      ['k', 'SELECT * FROM k WHERE u = $1', `{${UUID}}`],
      [`k.t=${hashed('ann@example.com')}`, 'SELECT * FROM k WHERE t = $1', 'ann@example.com'],
      ['k.big=9007199254740993', 'SELECT * FROM k WHERE big = 9007199254740993'],
      ...[
        'n = 1',
        "ci = 'a'",
        "c = 'a'",
        "loose = 'a'",
        "t = 'a' COLLATE loose",
        "t = 'ab'::varchar(1)",
        "big::text = '1'",
        "t::text[] = '{a}'",
      ].map((condition) => ['k', `SELECT * FROM k WHERE ${condition}`]),
    ]
    for (const [expected, ...query] of cases) {
      await app.prime(...query)
      const tags = (await app.explain(...query)).dependsOn.tags.filter((tag) => !/(everything|any-row)$/.test(tag))
      expect.soft(tags.sort().join(' ').replaceAll('pg:public.', ''), query[0]).toBe(expected)
    }

    await other.query('INSERT INTO k (u, t, big) VALUES ($1, $2, 9007199254740993)', [UUID, 'ann@example.com'])
    await app.tracker.sync()
    for (const [tags, ...query] of cases) if (tags.startsWith('k.')) expect(await app.read(...query)).toHaveLength(1)
    expect(warnings).toEqual([])
  })

  test('explain says which query fell back to a whole table, and why, without its constants', async () => {
    const app = await startApp((await createDatabase()).url)
    const query = "SELECT id FROM issues WHERE title = 'secret'"
    await app.prime(query)
    expect((await app.explain(query)).notes).toEqual([
      '`SELECT id FROM issues WHERE title = $1` depends on all of public.issues: its column title has no index or foreign key. Add an index on that.',
    ])
  })

  test('a query with many subqueries or branches still depends on rows, and one past the limits on no more', async () => {
    const { url, warnings } = await createDatabase()
    const app = await startApp(url)
    const many = (count, part, joint) => Array.from({ length: count }, (_, index) => part(index)).join(joint)
    const exists = (n) => `EXISTS (SELECT FROM issues i${n} WHERE project_id = p.id AND (title = 'a' OR id > ${n}))`
    const tagsOf = async (query) => {
      // The server takes minutes to plan what follows, unless it is told to join in the order of the text.
      await app.pool.query('SET join_collapse_limit = 1; SET from_collapse_limit = 1; SET jit = off')
      await app.prime(query)
      return (await app.explain(query)).dependsOn.tags.filter((tag) => !/(everything|any-row)$/.test(tag)).sort()
    }
    for (const joint of [' AND ', ' OR '])
      expect(await tagsOf(`SELECT FROM projects p WHERE id = 1 AND (${many(80, exists, joint)})`)).toEqual([
        'pg:public.issues.project_id=1',
        'pg:public.projects.id=1',
      ])
    expect(
      await tagsOf(`SELECT FROM issues WHERE ${many(400, (n) => `id = ${n} AND title = 'a'`, ' OR ')}`),
    ).toHaveLength(400)

    expect(await app.isStored(`SELECT ${many(501, () => '(SELECT 1 FROM issues LIMIT 1)', ',')}`)).toBe(false)
    expect(await app.isStored(`SELECT 1 FROM issues -- ${'x'.repeat(250_000)}`)).toBe(false)
    expect(warnings).toEqual(['500 subqueries', '250000 characters'].map((limit) => expect.stringContaining(limit)))
  })

  test('loads that queue for one connection each get their own tags, also with callbacks', async () => {
    const { cache, pool } = await startApp((await createDatabase()).url, { max: 1 })
    const ids = Array.from({ length: 20 }, (_, index) => index + 10)
    const read = (id) =>
      cache.remember(id, () => {
        return new Promise((resolve) => {
          pool.query('SELECT 1', () =>
            pool.query('SELECT 1 FROM projects WHERE id = $1', [id], (_, { rowCount }) => resolve(rowCount)),
          )
        })
      })
    await Promise.all(ids.map(read))
    for (const id of ids) {
      expect(await cache.peek(id)).toEqual({ value: 0 })
      await pool.query('INSERT INTO projects VALUES ($1)', [id])
      expect(await read(id)).toBe(1)
    }
  })
})

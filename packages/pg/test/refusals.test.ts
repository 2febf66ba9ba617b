import { createCache } from '@wrap/cache'
import { describe, expect, onTestFinished, test } from 'vitest'
import { connect, OF_PROJECT, skipPostgres, startApp, TABLES, usePostgres } from './support/database.js'

describe.skipIf(skipPostgres)('what is answered, and not stored', () => {
  const createDatabase = usePostgres()

  /** Each query is warned of once, with its cause. */
  async function expectRefusals(schema, cases) {
    const { url, warnings } = await createDatabase(TABLES + schema)
    const app = await startApp(url)
    for (const [query, cause] of cases) {
      expect.soft(await app.isStored(query), query).toBe(!cause)
      expect.soft(warnings.splice(0), query).toEqual(cause ? [expect.stringMatching(`^PG_UNTRACKED .*${cause}`)] : [])
    }
  }

  test('what no trigger vouches for', () =>
    expectRefusals(
      `CREATE SCHEMA elsewhere; CREATE TABLE elsewhere.notes (); CREATE TABLE elsewhere.projects ();
      CREATE TABLE guarded (); ALTER TABLE guarded ENABLE ROW LEVEL SECURITY;
      CREATE VIEW over_guarded AS TABLE guarded;
      CREATE MATERIALIZED VIEW kept AS TABLE issues;
      CREATE UNLOGGED TABLE fleeting ();
      CREATE TABLE elder (); CREATE TABLE heir () INHERITS (elder);
      CREATE SEQUENCE numbers`,
      [
        ['TABLE elsewhere.notes', 'elsewhere.notes is not tracked'],
        ['TABLE projects', 'the search_path decides'],
        ['TABLE projects; SELECT 1', 'projects is in both'],
        ['TABLE over_guarded', 'public.guarded has row security'],
        ['TABLE kept', 'is a materialized view'],
        ['TABLE fleeting', 'is unlogged'],
        ['TABLE elder', 'inheritance'],
        ['TABLE numbers', 'is a sequence'],
        ['SELECT count(*) FROM pg_class', 'is a catalog'],
        ['SELECT id FROM issues ORDER BY random()', 'the function random'],
        ["SELECT current_setting('TimeZone')", 'the function current_setting'],
        ["SELECT ('TimeZone'::text).current_setting", 'the function current_setting'],
        ["SELECT 'issues'::regclass::oid", 'the cast to regclass'],
        ['SELECT (NULL::issues).*', 'the cast to issues'],
        ['SELECT current_user', 'depends on the session'],
        ['SELECT * FROM issues FOR UPDATE', 'locks rows'],
        ['SELECT * FROM issues TABLESAMPLE bernoulli (50)', 'random sample'],
        ['DELETE FROM issues WHERE false', 'no SELECT'],
        ['WITH gone AS (DELETE FROM issues WHERE false) SELECT 1', 'it writes'],
      ],
    ))

  test("a user's code, unless it can be seen to read only its arguments", () =>
    expectRefusals(
      `CREATE EXTENSION unaccent; CREATE EXTENSION pg_trgm;
      CREATE FUNCTION total(int, int) RETURNS int IMMUTABLE RETURN (SELECT count(*) FROM issues);
      CREATE FUNCTION quoted() RETURNS bigint IMMUTABLE LANGUAGE sql AS 'SELECT count(*) FROM issues';
      CREATE FUNCTION indirect() RETURNS bigint IMMUTABLE RETURN quoted();
      CREATE FUNCTION defaulted(n bigint = quoted()) RETURNS bigint IMMUTABLE RETURN n;
      CREATE FUNCTION opaque() RETURNS int IMMUTABLE LANGUAGE plpgsql AS 'BEGIN RETURN 1; END';
      CREATE FUNCTION stamp() RETURNS timestamptz IMMUTABLE RETURN now();
      CREATE FUNCTION siblings(issues) RETURNS bigint IMMUTABLE RETURN (SELECT count(*) FROM issues);
      CREATE OPERATOR ### (function = total, leftarg = int, rightarg = int);
      CREATE AGGREGATE tally(int) (sfunc = total, stype = int);
      CREATE TYPE mood AS ENUM ('good');
      CREATE FUNCTION mood_of(int) RETURNS mood IMMUTABLE RETURN (SELECT 'good'::mood FROM issues LIMIT 1);
      CREATE CAST (int AS mood) WITH FUNCTION mood_of;
      CREATE FUNCTION folded(text) RETURNS text IMMUTABLE LANGUAGE sql AS $$ SELECT lower(unaccent('unaccent', $1)) $$;
      CREATE FUNCTION plus(a int, b int) RETURNS int IMMUTABLE BEGIN ATOMIC SELECT a + b; END;
      CREATE FUNCTION down(n int) RETURNS int IMMUTABLE LANGUAGE sql AS 'SELECT CASE WHEN n > 0 THEN down(n - 1) END';
      CREATE AGGREGATE added(int) (sfunc = plus, stype = int)`,
      [
        ['SELECT total(1, 1)', 'the function total may read more'],
        ['SELECT quoted()', 'the function quoted'],
        ['SELECT indirect()', 'the function quoted'],
        ['SELECT defaulted()', 'the function quoted'],
        ['SELECT opaque()', 'the function opaque'],
        ['SELECT stamp()', 'reads the clock'],
        ['SELECT i.siblings FROM issues i', 'the function siblings'],
        ['SELECT 1 ### 1', 'the operator ###'],
        ['SELECT tally(id) FROM issues', 'the function tally'],
        ['SELECT 1::mood', 'the cast to mood'],
        ["SELECT folded(title), plus(id, 1), down(id), title % 'a', similarity(title, 'a') FROM issues"],
        ['SELECT added(id) FROM issues'],
      ],
    ))

  test('operators and casts that a query does not name, and what only an older server takes for a function', async () => {
    await expectRefusals(
      `CREATE FUNCTION alike(json, json) RETURNS bool IMMUTABLE RETURN EXISTS (TABLE issues);
      CREATE OPERATOR = (function = alike, leftarg = json, rightarg = json);
      CREATE FUNCTION "json_scalar"(int) RETURNS bigint RETURN (SELECT count(*) FROM issues)`,
      [
        ["SELECT CASE '1'::json WHEN '2'::json THEN 1 END", 'the operator ='],
        ["SELECT '1'::json IN (SELECT '2'::json)", 'the operator ='],
        ["SELECT 1 FROM (SELECT '1'::json j) a NATURAL JOIN (SELECT '2'::json j) b", 'the operator ='],
        ['SELECT json_scalar(1)', 'JSON keywords'],
        ['TABLE issues'],
      ],
    )
    await expectRefusals(
      `CREATE FUNCTION sized(int) RETURNS point IMMUTABLE RETURN (SELECT point(count(*), 0) FROM issues);
      CREATE CAST (int AS point) WITH FUNCTION sized AS IMPLICIT`,
      [['SELECT point(0, 0) <-> 1', 'an implicit cast']],
    )
  })

  test('a query follows the whole table where the server may read its condition otherwise', async () => {
    const { url } = await createDatabase(
      `CREATE TABLE users (name varchar UNIQUE, labels text UNIQUE, boss int UNIQUE)`,
    )
    const app = await startApp(url, { max: 1 })
    await app.pool.query('SET transform_null_equals = on')
    async function expectFound(query, row, ...values) {
      await app.prime(`SELECT 1 FROM users WHERE ${query}`, ...values)
      await app.pool.query(`INSERT INTO users VALUES (${row})`)
      expect(await app.read(`SELECT 1 FROM users WHERE ${query}`, ...values), query).toEqual([[1]])
    }
    await expectFound('labels::text[] = $1', "'a', '{ x }', 1", '{x}')
    await expectFound('boss = NULL', "'b'")
    await app.pool.query(`CREATE FUNCTION alike(varchar, varchar) RETURNS bool IMMUTABLE RETURN lower($1::text) LIKE $2::text;
      CREATE OPERATOR = (function = alike, leftarg = varchar, rightarg = varchar)`)
    await expectFound("name = 'ann'", "'Ann', NULL, 2")
  })

  test('the clock, unless the method has a ttl of its own', async () => {
    const { url, warnings } = await createDatabase(`CREATE TABLE sales (ends timestamptz);
      CREATE VIEW running AS SELECT * FROM sales WHERE ends > now()`)
    const { cache, pool } = await startApp(url, { cache: createCache({ defaultTtl: '1h' }) })
    for (const [text, ...values] of [
      ...['now()', 'CURRENT_DATE', "'now'", "'tomorrow 10:00'"].map((now) => [
        `SELECT * FROM sales WHERE ends > ${now}`,
      ]),
      ['SELECT age(ends) FROM sales'],
      ['TABLE running'],
      ['SELECT * FROM sales WHERE ends > $1', 'today'],
    ]) {
      const isStored = async (ttl) => {
        await cache.remember(text, () => pool.query(text, values).then(() => 1), { ttl })
        return !!(await cache.peek(text))
      }
      expect.soft([await isStored(undefined), await isStored('1m')], text).toEqual([false, true])
    }
    expect(warnings[0]).toContain('Give the method a ttl of its own')
  })

  test('a load that read in a transaction, by a cursor, elsewhere, or in a session of its own making', async () => {
    const twin = await createDatabase()
    const { url, warnings } = await createDatabase(`${TABLES} CREATE ROLE guest; GRANT SELECT ON issues TO guest`)
    const { cache, tracker, pool } = await startApp(url)
    const after = async (statement, at = url) => {
      const client = await connect(at, tracker.pg)
      await client.query(statement)
      return client
    }
    const [client, elsewhere, inTransaction] = [await after(''), await after('', twin.url), await after('BEGIN')]
    const oldStrings = await after('SET standard_conforming_strings = off')
    const shadowing = await after('')
    await cache.remember('first', () => shadowing.query('TABLE issues').then(() => 1))
    await shadowing.query('CREATE TEMP TABLE issues (); CREATE TEMP TABLE scratch ()')

    for (const [cause, read, on = cache] of [
      ['in a transaction', () => inTransaction.query('TABLE issues')],
      ['a cursor', () => new Promise((end) => client.query(new tracker.pg.Query('TABLE issues')).on('end', end))],
      ['another database', () => elsewhere.query('TABLE issues')],
      ['another cache', () => pool.query('TABLE issues'), createCache()],
      ['it sets role', () => client.query('SET ROLE guest; TABLE issues; RESET ROLE')],
      ['it sets search_path', () => client.query('SET search_path = public')],
      ['a backslash', () => oldStrings.query(String.raw`SELECT * FROM issues WHERE title = '\141'`)],
      ['a temporary issues', () => shadowing.query('TABLE issues')],
      ['temporary or unknown', () => shadowing.query('TABLE scratch')],
      [undefined, () => after('SET ROLE guest').then((guest) => guest.query('TABLE issues'))],
      [undefined, () => pool.query('SELECT 1 / (id - 1) FROM issues').catch(() => {})],
    ]) {
      await on.remember('key', () => read().then(() => 1))
      expect(await on.peek('key'), cause).toBeUndefined()
      expect(warnings.splice(0)).toEqual(cause ? [expect.stringContaining(cause)] : [])
    }
  })

  test('but a load is stored that happened to open a connection, which its pool then prepared', async () => {
    const { url, warnings } = await createDatabase()
    const { cache, tracker } = await startApp(url)
    const pool = new tracker.pg.Pool({ connectionString: url })
    onTestFinished(() => pool.end())
    pool.on('connect', (client) => client.query("SET TIME ZONE 'UTC'"))
    await cache.remember('key', async () => {
      await pool.query('SET statement_timeout = 10000')
      return (await pool.query(OF_PROJECT, [1])).rows
    })
    expect([await cache.peek('key'), warnings]).toEqual([{ value: [{ title: 'a' }] }, []])
  })
})

import { literal } from '../database.js'
import { SERVER_SQL } from '../setup/log-sql.js'
import { spelledSql, TAG_SQL } from '../setup/shapes-sql.js'

/** Differs between the databases of a server, and between a primary and its replicas. Any role may run it. */
export const IDENTITY_SQL = `pg_catalog.concat(pg_catalog.current_database(), ' ', ${SERVER_SQL})`

/** The built-in functions that are only stable, since they heed the clock, the locale or types, and read no data. */
const HARMLESS = [
  '(array|row)_to_json|to_jsonb?|jsonb?_.*|array_to_string|concat(_ws)?|format|quote_(literal|nullable)',
  'length|convert(_from|_to)?|enum_.*|generate_series|version|numeric|money',
  'now|(statement|transaction)_timestamp|age|extract|overlaps|date(_add|_subtract|_part|_trunc)?|time(stamp)?(tz)?',
  'timezone|make_timestamptz|to_(char|date|number|timestamp)|(plain|phrase|websearch_)?to_ts(query|vector)|ts_headline',
].join('|')

/** Our parser takes these for keywords, where an older server calls a user's function. */
const NEW_KEYWORDS = 'json(_(array|object)(agg)?|_exists|_query|_scalar|_serialize|_table|_value)?|merge_action'

const RELATIONS = `
members AS MATERIALIZED (
  SELECT oid, coalesce(pg_partition_root(oid), oid) AS root, relpersistence = 'u' AS unlogged,
    oid IN (SELECT srrelid FROM pg_subscription_rel) AS subscribed,
    oid IN (SELECT inhrelid FROM pg_inherits WHERE inhdetachpending) AS leaving
  FROM pg_class WHERE relkind IN ('r', 'p') AND relpersistence <> 't' AND oid >= 16384
),
shapes AS MATERIALIZED (SELECT oid AS root, wrap_pg.shape(oid) AS shape FROM members WHERE oid = root),
trees AS MATERIALIZED (
  SELECT root, shape, bool_or(subscribed) AS subscribed, bool_or(unlogged) AS unlogged,
    bool_or(wrap_pg.is_due(oid, shape)) AS due
  FROM members JOIN shapes USING (root) GROUP BY root, shape
),
-- Which partitions a query sees then depends on its snapshot.
parting AS (
  SELECT coalesce(pg_partition_root(inhparent), inhparent) AS root FROM pg_inherits WHERE inhdetachpending
  UNION SELECT root FROM members WHERE leaving
),
relations AS (
  SELECT c.oid, nspname, relname, relkind, shape, reltuples, due AND shape IS NOT NULL AS due, CASE
    WHEN nspname IN ('pg_catalog', 'information_schema', 'wrap_pg') THEN 'is a catalog'
    WHEN relkind = 'v' THEN NULL
    WHEN relkind = 'm' THEN 'is a materialized view'
    WHEN relkind = 'f' THEN 'is a foreign table'
    WHEN relkind = 'S' THEN 'is a sequence'
    WHEN relrowsecurity THEN 'has row security'
    WHEN trees.subscribed THEN 'is written by a subscription, which fires no statement triggers'
    WHEN trees.unlogged THEN 'is unlogged, so a crash would empty it unseen'
    WHEN relkind = 'r' AND NOT relispartition AND EXISTS (SELECT FROM pg_inherits WHERE c.oid IN (inhrelid, inhparent))
      THEN 'uses table inheritance'
    WHEN root IN (TABLE parting) THEN 'has a partition that is half detached. Run DETACH PARTITION with FINALIZE'
    WHEN root IN (SELECT pg_partition_root(ftrelid) FROM pg_foreign_table) THEN 'has a foreign partition'
    WHEN shape IS NULL THEN 'is not tracked. Include it in the setup'
    WHEN due THEN 'lacks its triggers. Run SELECT wrap_pg.refresh() as its owner'
  END AS obstacle
  FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
    LEFT JOIN members m ON m.oid = c.oid LEFT JOIN trees USING (root)
  WHERE relkind IN ('r', 'p', 'v', 'm', 'f', 'S') AND relpersistence <> 't'
),
-- With a user's = for a type, values that are spelled differently may be equal.
overloaded AS MATERIALIZED (
  SELECT wrap_pg.kind(type, 100) AS kind FROM pg_operator, unnest(ARRAY[oprleft, oprright]) AS type
  WHERE oprname = '=' AND oid >= 16384
)`

const COLUMNS = `
SELECT json_build_object('name', attname, 'kind', CASE WHEN (kind IN (TABLE overloaded)) IS NOT TRUE THEN kind END,
  'tag', CASE WHEN shape -> 'columns' ->> attname = kind THEN concat(shape ->> 'tag', '.', ${spelledSql('attname')}, '=') END,
  'share', CASE
    WHEN (shape -> 'columns' ? attname) IS NOT TRUE THEN 1
    WHEN EXISTS (
      SELECT FROM pg_index WHERE indrelid = r.oid AND indisunique AND indnkeyatts = 1 AND indkey[0] = attnum
    ) THEN 1e-9
    ELSE coalesce((
      SELECT min(1 / greatest(n_distinct, -n_distinct * reltuples, 1)) FROM pg_stats s
      WHERE (schemaname, tablename, s.attname) = (nspname, relname, a.attname)
    ), CASE WHEN kind = 'text' THEN 0.1 ELSE 0.01 END)
  END)
FROM pg_attribute a, wrap_pg.kind(atttypid, attcollation) AS kind
WHERE attrelid = r.oid AND attnum > 0 AND NOT attisdropped AND obstacle IS NULL ORDER BY attnum`

/** Anyone can declare a function `IMMUTABLE`. That is taken on trust only of compiled code, which takes a superuser. */
const ROUTINES = `
functions AS MATERIALIZED (
  SELECT p.oid, proname, prokind, proargtypes, p.oid < 16384 OR compiled AND provolatile <> 'v' AS is_operable,
    CASE WHEN p.oid < 16384
      THEN provolatile = 'i' AND proname <> 'pg_partition_root' OR provolatile = 's' AND proname ~ '^(${HARMLESS})$'
      ELSE compiled AND (provolatile = 'i' OR provolatile = 's' AND proname = 'unaccent')
    END AS is_trusted,
    CASE WHEN p.oid >= 16384 AND lanname = 'sql' AND provolatile = 'i' THEN pg_get_functiondef(p.oid) END AS definition
  FROM pg_proc p JOIN pg_language l ON l.oid = prolang, LATERAL (SELECT lanname IN ('c', 'internal')) AS kind (compiled)
  WHERE pronamespace <> 'wrap_pg'::regnamespace
),
doubtful AS (
  SELECT oid, proname, proargtypes, definition FROM functions WHERE NOT is_trusted
  UNION ALL SELECT f.oid, f.proname, f.proargtypes, step.definition
  FROM functions f JOIN pg_aggregate ON aggfnoid = f.oid, functions step
  WHERE f.oid >= 16384 AND NOT step.is_trusted
    AND step.oid IN (aggtransfn, aggfinalfn, aggcombinefn, aggmtransfn, aggminvtransfn, aggmfinalfn)
),
doubts (routine, definition) AS (
  SELECT 'function ' || proname, definition FROM doubtful
  UNION ALL SELECT 'field ' || proname, definition FROM doubtful d JOIN pg_type t ON t.oid = proargtypes[0]
  WHERE typtype IN ('c', 'p') AND d.oid >= 16384
  UNION ALL SELECT 'operator ' || oprname, definition FROM pg_operator JOIN functions f ON f.oid = oprcode WHERE NOT is_operable
  -- A query need not name an implicit cast, nor one that to_json makes.
  UNION ALL SELECT 'cast ' || CASE WHEN castcontext = 'i' OR typname IN ('json', 'jsonb') THEN '' ELSE name END, definition
  FROM pg_cast JOIN functions f ON f.oid = castfunc JOIN pg_type t ON t.oid = casttarget,
    LATERAL (SELECT typname UNION SELECT typname FROM pg_type WHERE typbasetype = t.oid OR typarray = t.oid) AS names (name)
  WHERE NOT is_operable
  -- These follow the catalog.
  UNION ALL SELECT 'cast ' || typname, NULL FROM pg_type t LEFT JOIN pg_class c ON c.oid = typrelid
  WHERE t.oid < 16384 AND typname ~ '^reg' AND typname NOT IN ('regconfig', 'regdictionary')
    OR relkind <> 'c' AND typname NOT IN (SELECT typname FROM pg_type WHERE typrelid = 0)
  UNION ALL SELECT 'keyword ', NULL FROM functions WHERE oid >= 16384 AND proname ~ '^(${NEW_KEYWORDS})$'
)`

/** Where a statement can begin in a function's source, and then one that sets. Or what may hide such a one. */
const SETS = String.raw`(^|;|\*/|--[^\n]*\n|\m(begin|then|else|loop)\M)\s*(set|reset)\M|\m(set_config|execute|pg_settings)\M`
/** How `set_config` reads in a stored expression. */
const CALLS_SET_CONFIG = "~ ':funcid 2078 '"

const CAN_SET = `EXISTS (
    SELECT FROM pg_proc p JOIN pg_language l ON l.oid = prolang
    WHERE p.oid >= 16384 AND pronamespace <> 'wrap_pg'::regnamespace AND lanname NOT IN ('c', 'internal')
      AND (lanname NOT IN ('sql', 'plpgsql') OR prosrc ~* '${SETS}' OR prosqlbody::text ${CALLS_SET_CONFIG})
    UNION ALL SELECT FROM pg_rewrite WHERE ev_class >= 16384 AND ev_action::text ${CALLS_SET_CONFIG}
    UNION ALL SELECT FROM pg_attrdef WHERE adbin::text ${CALLS_SET_CONFIG}
    UNION ALL SELECT FROM pg_constraint WHERE conbin::text ${CALLS_SET_CONFIG}
    UNION ALL SELECT FROM pg_policy WHERE concat(polqual, polwithcheck) ${CALLS_SET_CONFIG}
  )`

/**
 * Gives `CatalogData`. The path makes views qualify every table.
 *
 * @param known The digest of the definitions that it is expected to have.
 */
export const catalogSql = (known: string | undefined): string => `
SET LOCAL search_path = pg_catalog; SET LOCAL jit = off; SET LOCAL standard_conforming_strings = on;
WITH ${RELATIONS}, ${ROUTINES}
SELECT json_build_object(
  'isKnown', wrap_pg.definitions(${literal(known)}) IS NULL,
  'identity', ${IDENTITY_SQL},
  'relations', ARRAY(
    SELECT json_build_object('schema', nspname, 'name', relname, 'tag', ${TAG_SQL}, 'subject', shape ->> 'tag',
      'obstacle', obstacle, 'isDue', due IS TRUE, 'columns', ARRAY(${COLUMNS}),
      'definition', CASE WHEN relkind = 'v' AND obstacle IS NULL THEN pg_get_viewdef(r.oid) END)
    FROM relations r
  ),
  'functions', ARRAY(SELECT DISTINCT proname FROM functions),
  'aggregates', ARRAY(SELECT DISTINCT proname FROM functions WHERE prokind = 'a'),
  'doubts', ARRAY(SELECT json_build_array(routine, json_agg(DISTINCT definition)) FROM doubts GROUP BY routine),
  'heeding', ARRAY(
    SELECT DISTINCT 'operator ' || oprname FROM pg_operator JOIN functions f ON f.oid = oprcode WHERE f.oid >= 16384 AND NOT is_trusted
  ),
  'canSet', ${CAN_SET}
)`

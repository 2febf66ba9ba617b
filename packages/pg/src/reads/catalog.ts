import type { Kind } from '../tags.js'

export interface CatalogColumn {
  name: string
  kind: Kind | null
  /** What precedes a value in its tag, if the triggers emit any for this column. */
  tag: string | null
  /** About what share of the table's rows has any one value. */
  share: number
}

export interface Relation {
  schema: string
  name: string
  columns: CatalogColumn[]
  /** Why no read of it may be stored, to follow its name in a sentence. Otherwise it has a `tag` or a `definition`. */
  obstacle: string | null
  tag: string | null
  /** The query of a view. */
  definition: string | null
}

/** What can run code whose result no trigger vouches for. A `field` is a function that can be called as `row.name`. */
export type Routine = 'function' | 'operator' | 'cast' | 'field'

export interface CatalogData {
  version: number
  relations: Relation[]
  safeFunctions: string[]
  aggregates: string[]
  unsafe: `${Routine} ${string}`[]
}

/** The built-in functions that are only stable, since they heed the clock, the locale or types, and read no data. */
const HARMLESS = [
  '(array|row)_to_json|to_jsonb?|jsonb?_.*|array_to_string|concat(_ws)?|format|quote_(literal|nullable)',
  'length|convert(_from|_to)?|enum_.*|generate_series|version|numeric|money',
  'now|(statement|transaction)_timestamp|age|extract|overlaps|date(_add|_subtract|_part|_trunc)?|time(stamp)?(tz)?',
  'timezone|make_timestamptz|to_(char|date|number|timestamp)|(plain|phrase|websearch_)?to_ts(query|vector)|ts_headline',
].join('|')

/** Deparsing a view waits for a migration's locks, and a load must not. The path makes it qualify every table. */
export const CATALOG_SQL = `
SET LOCAL lock_timeout = '200ms'; SET LOCAL search_path = pg_catalog; SET LOCAL jit = off;
WITH installed AS MATERIALIZED (SELECT * FROM wrap_pg.installed()),
members AS (
  SELECT c.oid, coalesce(pg_partition_root(c.oid), c.oid) AS root, shape,
    c.oid IN (SELECT srrelid FROM pg_subscription_rel) AS subscribed, relpersistence = 'u' AS unlogged
  FROM pg_class c LEFT JOIN installed ON relation = c.oid WHERE relkind IN ('r', 'p', 'f')
),
trees AS (
  SELECT root, bool_or(subscribed) AS subscribed, bool_or(unlogged) AS unlogged,
    CASE WHEN count(shape) = count(*) AND count(DISTINCT shape) = 1 THEN min(shape::text)::jsonb END AS shape
  FROM members GROUP BY root
),
relations AS (
  SELECT c.oid, nspname, relname, relkind, trees.shape, reltuples, CASE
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
    WHEN trees.shape IS NULL THEN 'is not tracked. Include it in the setup, or if it is new, run SELECT wrap_pg.refresh()'
  END AS obstacle
  FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
    LEFT JOIN members m ON m.oid = c.oid LEFT JOIN trees USING (root)
  WHERE relkind IN ('r', 'p', 'v', 'm', 'f', 'S') AND relpersistence <> 't'
),
routines AS (
  SELECT p.oid, proname, prokind, pronargs, proargtypes, pronamespace = 'pg_catalog'::regnamespace AS builtin,
    prolang IN (SELECT oid FROM pg_language WHERE lanname IN ('c', 'internal')) AS compiled, provolatile,
    provolatile = 'i' AND NOT (prokind = 'a' AND EXISTS (
      SELECT FROM pg_depend JOIN pg_proc step ON step.oid = refobjid AND refclassid = 'pg_proc'::regclass
      WHERE classid = 'pg_proc'::regclass AND objid = p.oid AND step.provolatile <> 'i'
    )) AS immutable
  FROM pg_proc p WHERE pronamespace <> 'wrap_pg'::regnamespace
),
doubtful AS (SELECT * FROM routines WHERE NOT (immutable OR builtin OR compiled AND provolatile = 's'))
SELECT json_build_object(
  'version', wrap_pg.version(),
  'relations', ARRAY(
    SELECT json_build_object('schema', nspname, 'name', relname, 'obstacle', obstacle, 'tag', shape ->> 'tag',
      'definition', CASE WHEN relkind = 'v' AND obstacle IS NULL THEN pg_get_viewdef(r.oid) END,
      'columns', ARRAY(
        SELECT json_build_object('name', attname, 'kind', kind,
          'tag', CASE WHEN shape -> 'columns' ->> attname = kind THEN format('%s.%I=', shape ->> 'tag', attname) END,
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
        WHERE attrelid = r.oid AND attnum > 0 AND NOT attisdropped AND obstacle IS NULL ORDER BY attnum
      ))
    FROM relations r
  ),
  'safeFunctions', ARRAY(
    SELECT proname FROM routines GROUP BY proname
    HAVING bool_and(immutable OR builtin AND provolatile = 's' AND proname ~ '^(${HARMLESS})$')
  ),
  'aggregates', ARRAY(SELECT DISTINCT proname FROM routines WHERE prokind = 'a'),
  'unsafe', ARRAY(
    SELECT 'operator ' || oprname FROM pg_operator JOIN doubtful d ON d.oid = oprcode
    UNION SELECT 'cast ' || typname FROM pg_cast JOIN doubtful d ON d.oid = castfunc JOIN pg_type t ON t.oid = casttarget
    UNION SELECT 'field ' || proname FROM doubtful JOIN pg_type t ON t.oid = proargtypes[0] WHERE typtype IN ('c', 'p')
  )
)::text`

/** What a database held after one migration, as far as the analysis of a query needs it. */
export class Catalog {
  readonly #relations = new Map<string, Relation[]>()
  readonly #safeFunctions: ReadonlySet<string>
  readonly #aggregates: ReadonlySet<string>
  readonly #unsafe: ReadonlySet<string>

  constructor({ relations, safeFunctions, aggregates, unsafe }: CatalogData) {
    for (const relation of relations) {
      const namesakes = this.#relations.get(relation.name)
      if (namesakes) namesakes.push(relation)
      else this.#relations.set(relation.name, [relation])
    }
    this.#safeFunctions = new Set(safeFunctions)
    this.#aggregates = new Set(aggregates)
    this.#unsafe = new Set(unsafe)
  }

  /** All that a name could mean, since a session's `search_path` is not known. No one puts these two schemas on it. */
  find(name: string, schema: string | undefined): Relation[] {
    return (this.#relations.get(name) ?? []).filter((relation) =>
      schema ? relation.schema === schema : relation.schema !== 'information_schema' && relation.schema !== 'wrap_pg',
    )
  }

  /** By name alone, so every overload counts. */
  isSafe(routine: Routine, name: string): boolean {
    return routine === 'function' ? this.#safeFunctions.has(name) : !this.#unsafe.has(`${routine} ${name}`)
  }

  isAggregate(name: string): boolean {
    return this.#aggregates.has(name)
  }
}

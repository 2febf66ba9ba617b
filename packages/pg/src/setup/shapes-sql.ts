import { HASH_LENGTH } from '../tags.js'

/** A statement that changes more rows names no values. */
const MOST_ROWS = 200

/** The length of the digest that names a shape. A trigger function starts with it, after `-- `. */
export const SHAPE_ID_LENGTH = 12

/** A name as tags have it. `quote_ident` would go by the server's keywords, and by `quote_all_identifiers`. */
export const spelledSql = (name: string): string =>
  `CASE WHEN ${name} COLLATE "C" ~ '^[a-z_][a-z0-9_]*$' THEN ${name}::text ELSE '"' || replace(${name}, '"', '""') || '"' END`

/** The tag of a row of `pg_class` that is joined to its `pg_namespace`. */
export const TAG_SQL = `'pg:' || ${spelledSql('nspname')} || '.' || ${spelledSql('relname')}`

const digestSql = (text: string): string => `encode(sha256(convert_to(${text}, 'UTF8')), 'hex')`

/** What a table's triggers should be. Nothing here may depend on the session's settings or the server's version. */
export const SHAPES_SQL = `
-- Says whether equal values of a column have one spelling, and which.
CREATE OR REPLACE FUNCTION wrap_pg.kind(type oid, collated oid) RETURNS text
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
  IF type IN ('int2'::regtype, 'int4'::regtype, 'int8'::regtype) THEN RETURN 'integer'; END IF;
  IF type = 'uuid'::regtype THEN RETURN 'uuid'; END IF;
  IF type NOT IN ('text'::regtype, 'varchar'::regtype) THEN RETURN NULL; END IF;
  RETURN (SELECT 'text' FROM pg_collation WHERE oid = collated AND collisdeterministic);
END $$;

-- Whether a cache keeps its records in a table, through Keyv. Each invalidation would be a write to invalidate.
CREATE OR REPLACE FUNCTION wrap_pg.is_store(relation oid) RETURNS boolean
LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp SET lock_timeout = '10ms' AS $$
DECLARE
  has_records boolean;
BEGIN
  IF (
    SELECT count(*) < 2 FROM pg_attribute
    WHERE attrelid = relation AND (attname, atttypid) IN (('key', 'varchar'::regtype), ('value', 'text'::regtype))
  ) OR (SELECT relrowsecurity OR relkind <> 'r' FROM pg_class WHERE oid = relation) THEN
    RETURN false;
  END IF;
  IF (SELECT relname = 'keyv' FROM pg_class WHERE oid = relation) THEN RETURN true; END IF;
  BEGIN
    EXECUTE format('SELECT EXISTS (SELECT FROM (SELECT key FROM %s LIMIT 10000) AS first WHERE key LIKE %L)',
      relation::regclass, '%@wrap:%') INTO has_records;
  EXCEPTION WHEN lock_not_available OR insufficient_privilege THEN
    RETURN false;
  END;
  RETURN has_records;
END $$;

-- What a table's triggers should report: its tag, and the columns whose values get tags. A partition has the shape of
-- its root, and a table that is to be left alone has none.
CREATE OR REPLACE FUNCTION wrap_pg.shape(relation oid) RETURNS jsonb
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp SET plan_cache_mode = force_generic_plan AS $$
DECLARE
  root oid := coalesce(pg_partition_root(relation), relation);
  chosen record := wrap_pg.chosen();
  tag text;
  is_guarded boolean;
BEGIN
  SELECT ${TAG_SQL}, relrowsecurity INTO tag, is_guarded
  FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace,
    LATERAL (SELECT ARRAY[relname::text, nspname || '.' || relname]) AS known (names)
  WHERE c.oid = root AND relkind IN ('r', 'p') AND nspname <> 'wrap_pg' AND nspname = ANY (chosen.schemas)
    AND (chosen.tables IS NULL OR names && chosen.tables) AND (names && chosen.excepted) IS NOT TRUE
    AND (relkind = 'p' OR NOT EXISTS (SELECT FROM pg_inherits WHERE inhrelid = root OR inhparent = root))
    -- With such triggers above it, a foreign partition refuses writes.
    AND (relkind = 'r' OR NOT EXISTS (SELECT FROM pg_foreign_table WHERE pg_partition_root(ftrelid) = root));
  IF NOT FOUND OR wrap_pg.is_store(root) THEN RETURN NULL; END IF;

  RETURN jsonb_build_object('tag', tag, 'columns', (
    SELECT coalesce(jsonb_strip_nulls(jsonb_object_agg(attname, wrap_pg.kind(atttypid, attcollation))), '{}')
    FROM pg_attribute
    WHERE attrelid = root AND NOT is_guarded AND attnum = ANY (ARRAY(
      SELECT unnest(indkey[0:indnkeyatts - 1]) FROM pg_index WHERE indrelid = root
      UNION ALL SELECT unnest(conkey) FROM pg_constraint WHERE conrelid = root AND contype = 'f'
    ))
  ));
END $$;

-- Each table has a trigger function of its own, whose queries are planned once.
CREATE OR REPLACE FUNCTION wrap_pg.routine(relation oid) RETURNS text
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
  RETURN (
    SELECT 'report_' || left(${digestSql(TAG_SQL)}, 24)
    FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace WHERE c.oid = relation
  );
END $$;

-- The source of that function. It runs as the owner of this schema, so it reads columns by their bare names and through
-- concat, which leaves no way for a cast or function of the table's owner to run.
CREATE OR REPLACE FUNCTION wrap_pg.source(relation oid, shape jsonb) RETURNS text
LANGUAGE plpgsql STABLE STRICT SET search_path = pg_catalog, pg_temp AS $$
DECLARE
  id text := left(${digestSql('shape::text')}, ${SHAPE_ID_LENGTH});
  terms text;
  -- PostgreSQL leaves the rows that a MERGE moves between partitions out of the transition tables. So an update of a
  -- partitioned table counts for any row, unless it is the client's own statement and certainly no MERGE.
  unless_merge text := (SELECT $check$
  GET DIAGNOSTICS callers = PG_CONTEXT;
  IF TG_OP = 'UPDATE' AND (strpos(callers, chr(10)) > 0 OR current_query() ~* '[[:<:]](merge|execute)[[:>:]]') THEN
    terms := NULL;
  END IF;$check$ FROM pg_class WHERE oid = relation AND relkind = 'p');
BEGIN
  SELECT string_agg(format('CASE WHEN %s IS NOT NULL THEN concat(%L, %s) END', quoted,
    ${spelledSql('key')} || '=',
    CASE value
      WHEN 'text' THEN format($hash$'#', left(${digestSql('concat(%s)')}, ${HASH_LENGTH})$hash$, quoted)
      ELSE quoted
    END), ', ' ORDER BY key COLLATE "C")
  INTO terms FROM jsonb_each_text(shape -> 'columns'), concat('"', replace(key, '"', '""'), '"') AS quoted;

  RETURN format($source$-- %1$s
#variable_conflict use_column
DECLARE
  terms text[];
  callers text;
  heard boolean;
BEGIN
  BEGIN
    IF TG_OP = 'UPDATE' THEN
      terms := ARRAY(SELECT ARRAY[%2$s] FROM (TABLE old_rows UNION ALL TABLE new_rows) AS both_rows LIMIT ${2 * MOST_ROWS + 1});
    ELSIF TG_OP = 'INSERT' THEN
      terms := ARRAY(SELECT ARRAY[%2$s] FROM new_rows LIMIT ${MOST_ROWS + 1});
    ELSIF TG_OP = 'DELETE' THEN
      terms := ARRAY(SELECT ARRAY[%2$s] FROM old_rows LIMIT ${MOST_ROWS + 1});
    END IF;
  EXCEPTION WHEN OTHERS THEN
    NULL; -- The table has changed, and this function not yet. The write counts for any row.
  END;
  IF array_length(terms, 1) > (CASE TG_OP WHEN 'UPDATE' THEN ${2 * MOST_ROWS} ELSE ${MOST_ROWS} END) THEN terms := NULL; END IF;%3$s
  IF terms IS NULL OR cardinality(terms) > 0 THEN heard := wrap_pg.report(%4$L, '%1$s', terms, TG_RELID); END IF;
  RETURN NULL;
END
$source$, id, coalesce(terms, 'NULL::text'), unless_merge, shape ->> 'tag');
END $$;

-- Whether a table's triggers are not what its shape calls for. All four must be there, and always fire.
CREATE OR REPLACE FUNCTION wrap_pg.is_due(relation oid, shape jsonb) RETURNS boolean
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp SET plan_cache_mode = force_generic_plan AS $$
DECLARE
  source text := wrap_pg.source(relation, shape);
  routine text := wrap_pg.routine(relation);
BEGIN
  RETURN (
    SELECT count(*) <> (CASE WHEN shape IS NULL THEN 0 ELSE 4 END)
      OR bool_or(tgenabled <> 'A' OR proname <> routine OR prosrc <> source) IS TRUE
    FROM pg_trigger JOIN pg_proc p ON p.oid = tgfoid
    WHERE tgrelid = relation AND pronamespace = 'wrap_pg'::regnamespace
  );
END $$;

-- Those of some tables, or of all, that are.
CREATE OR REPLACE FUNCTION wrap_pg.due(among oid[] DEFAULT NULL) RETURNS oid[]
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp SET jit = off AS $$
  SELECT ARRAY(
    SELECT oid FROM pg_class
    WHERE CASE WHEN relkind IN ('r', 'p') AND relpersistence <> 't' AND oid >= 16384 AND (among IS NULL OR oid = ANY (among))
      THEN wrap_pg.is_due(oid, wrap_pg.shape(oid)) END
    ORDER BY oid
  )
$$;
`

import { SHAPE_ID_LENGTH, TAG_SQL } from './shapes-sql.js'

/** What `wrap_pg.definitions` gives. */
export interface Digests {
  /** Of all the rest. */
  digest: string
  /** By their tags. */
  relations: Record<string, { oid: number; name: string; digest: number }>
  /** Types, schemas, functions, operators and roles, which any query may use. */
  objects: Record<string, number>
  /** Of the setup's own functions, and so of the tables that it is to track. */
  setup: number
  /** The ids of the shapes that triggers report in. */
  shapes: string[]
}

/** The catalog's rows for each of the users' relations. Users' OIDs start at 16384. */
const OF_RELATIONS = `(
      SELECT oid, xmin FROM pg_class WHERE oid >= 16384
      UNION ALL SELECT attrelid, xmin FROM pg_attribute WHERE attnum > 0 AND attrelid >= 16384
      UNION ALL SELECT ev_class, xmin FROM pg_rewrite WHERE ev_class >= 16384
      UNION ALL SELECT indrelid, xmin FROM pg_index WHERE indrelid >= 16384
      UNION ALL SELECT conrelid, xmin FROM pg_constraint WHERE contype = 'f'
      UNION ALL SELECT unnest(ARRAY[inhrelid, inhparent]), xmin FROM pg_inherits
      UNION ALL SELECT srrelid, xmin FROM pg_subscription_rel
      UNION ALL SELECT tgrelid, xmin FROM pg_trigger WHERE starts_with(tgname, 'wrap_pg_')
    ) AS rows (relation, version)`

/** One that is new ends nothing, unless a query could now mean it in place of another. Those go under the name `any`. */
const OF_OBJECTS = `(
      SELECT 'any', ''
      UNION ALL SELECT 'any', xmin::text FROM pg_operator WHERE oid >= 16384
      UNION ALL SELECT 'any', xmin::text FROM pg_cast WHERE oid >= 16384
      UNION ALL SELECT 'any', xmin::text FROM pg_db_role_setting WHERE setdatabase IN (0, this_database)
      UNION ALL SELECT CASE
        WHEN pronamespace = own THEN 'setup'
        WHEN EXISTS (SELECT FROM pg_proc b WHERE b.proname = p.proname AND b.oid < 16384) THEN 'any'
        ELSE 'function ' || proname END, xmin::text
      FROM pg_proc p
      WHERE oid >= 16384 AND pronamespace <> ALL (temporary) AND prokind <> 'p' AND prorettype <> 'trigger'::regtype
      UNION ALL SELECT 'schema ' || oid, xmin::text FROM pg_namespace WHERE oid <> ALL (temporary || own)
      UNION ALL SELECT 'type ' || oid, xmin::text FROM pg_type
      WHERE oid >= 16384 AND typrelid = 0 AND typarray <> 0 AND typnamespace <> ALL (temporary)
      UNION ALL SELECT 'type ' || enumtypid, xmin::text FROM pg_enum
      UNION ALL SELECT 'collation ' || oid, xmin::text FROM pg_collation WHERE oid >= 16384
      UNION ALL SELECT 'search ' || mapcfg, xmin::text FROM pg_ts_config_map WHERE mapcfg >= 16384
      UNION ALL SELECT 'search ' || oid, xmin::text FROM pg_ts_dict WHERE oid >= 16384
      UNION ALL SELECT 'role ' || oid, concat(rolname, rolsuper, rolinherit, rolbypassrls) FROM pg_roles
      UNION ALL SELECT 'role ' || member, xmin::text FROM pg_auth_members
    ) AS rows (name, version)`

/** DDL gives the catalog rows that it writes a new `xmin`, also when it puts things back as they were. */
export const DEFINITIONS_SQL = `
-- Digests of what a query's answer depends on besides rows, or NULL if they are the known ones.
CREATE OR REPLACE FUNCTION wrap_pg.definitions(known text) RETURNS json
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp SET plan_cache_mode = force_generic_plan SET jit = off AS $$
DECLARE
  own oid := 'wrap_pg'::regnamespace;
  this_database oid := (SELECT oid FROM pg_database WHERE datname = current_database());
  temporary oid[] := ARRAY(SELECT oid FROM pg_namespace WHERE nspname ~ '^pg_(toast_)?temp_');
  passing oid[] := ARRAY(SELECT oid FROM pg_class WHERE temporary <> '{}' AND relpersistence = 't');
  -- Less the age of an xmin, this is the xmin as a number. Going through text would take twice as long.
  horizon xid8 := pg_snapshot_xmax(pg_current_snapshot());
  next_xid bigint := horizon::text::bigint + age(horizon::xid);
  total text := concat_ws(' ',
    (SELECT sum(hashint8(next_xid - age(version))) FROM ${OF_RELATIONS} WHERE relation <> ALL (passing)),
    (SELECT sum(hashtext(version)) FROM ${OF_OBJECTS}));
BEGIN
  IF total = known THEN RETURN NULL; END IF;
  RETURN (
    WITH classes AS (
      SELECT c.oid, nspname, relname, relkind, c.oid::bigint + digest AS digest
      FROM (SELECT relation, sum(hashint8(next_xid - age(version))) AS digest FROM ${OF_RELATIONS} GROUP BY 1) AS digests
        JOIN pg_class c ON c.oid = relation JOIN pg_namespace n ON n.oid = relnamespace
      WHERE relkind IN ('r', 'p', 'v', 'm', 'f', 'c') AND relpersistence <> 't' AND relnamespace <> own
    ),
    objects AS (
      SELECT name, sum(hashtext(version)) AS digest FROM ${OF_OBJECTS} GROUP BY name
      UNION ALL SELECT 'type ' || oid, digest FROM classes WHERE relkind = 'c'
    )
    SELECT json_build_object('digest', total,
      'objects', (SELECT json_object_agg(name, digest) FROM objects WHERE name <> 'setup'),
      'setup', (SELECT digest FROM objects WHERE name = 'setup'),
      'relations', (
        SELECT coalesce(json_object_agg(${TAG_SQL}, json_build_object('oid', oid::bigint, 'name', relname, 'digest', digest)), '{}')
        FROM (
          -- The tables of one partition tree hold each other's rows.
          SELECT oid, nspname, relname, sum(digest) OVER (PARTITION BY coalesce(pg_partition_root(oid), oid)) AS digest
          FROM classes WHERE relkind <> 'c'
        ) AS relations
      ),
      'shapes', ARRAY(
        SELECT substr(prosrc, 4, ${SHAPE_ID_LENGTH}) FROM pg_proc WHERE pronamespace = own AND prorettype = 'trigger'::regtype
      ))
  );
END $$;
`

import { checkOptions, type OptionRule } from '@wrap/core'
import { DEFINITIONS_SQL } from './definitions-sql.js'
import { LOG_SQL, SETUP_VERSION } from './log-sql.js'
import { SHAPES_SQL } from './shapes-sql.js'
import { TRIGGERS_SQL } from './triggers-sql.js'
import { HAND_ON_GRANTS_SQL, STOP_SETUP_1_SQL } from './upgrade-sql.js'

export interface SetupOptions {
  /**
   * The schemas whose tables are tracked, also those that are made later.
   * @default ['public']
   */
  schemas?: readonly string[] | undefined
  /**
   * Tracks only these tables of those schemas. Names are as the catalog has them, without quotes.
   * @example ['issues', 'billing.Invoice']
   */
  tables?: readonly string[] | undefined
  /**
   * Tables to leave alone, named in the same way. They get no triggers, and no read of them is stored.
   * @example ['sessions', 'audit.events']
   */
  except?: readonly string[] | undefined
}

const NAMES: OptionRule = [
  'a list of one or more names',
  (names) =>
    Array.isArray(names) &&
    names.length > 0 &&
    names.every((name) => typeof name === 'string' && /^[^\0]+$/.test(name)),
]

/** Reads the same whatever `standard_conforming_strings` is, and cannot end the dollar quotes around it. */
const literal = (text: string): string =>
  /['\\$]/.test(text) ? `E'${text.replace(/['\\$]/g, (sign) => `\\x${sign.charCodeAt(0).toString(16)}`)}'` : `'${text}'`

const list = (names: readonly string[] | undefined): string =>
  names ? `ARRAY[${names.map(literal).join(', ')}]` : 'NULL::text[]'

/** A superuser's setup goes to the role that has to dump the database, and to give later tables their triggers. */
const SCHEMA_SQL = `
DO $$
DECLARE
  owner regrole := (SELECT nspowner FROM pg_catalog.pg_namespace WHERE nspname = 'wrap_pg');
  me regrole := (SELECT oid FROM pg_catalog.pg_roles WHERE rolname = current_user);
  superusers oid[] := ARRAY(SELECT oid FROM pg_catalog.pg_roles WHERE rolsuper);
  of_database oid := (SELECT datdba FROM pg_catalog.pg_database WHERE datname = pg_catalog.current_database());
  of_tables oid := (
    SELECT pg_catalog.min(relowner) FROM pg_catalog.pg_class
    WHERE relkind IN ('r', 'p') AND relpersistence <> 't' AND relowner <> ALL (superusers)
      AND relnamespace IS DISTINCT FROM pg_catalog.to_regnamespace('wrap_pg')
    HAVING pg_catalog.count(DISTINCT relowner) = 1
  );
BEGIN
  IF owner IS NULL THEN
    CREATE SCHEMA wrap_pg;
    owner := me;
  ELSIF NOT pg_catalog.pg_has_role(owner, 'USAGE') OR owner <> ALL (superusers || ARRAY[me::oid, of_database, coalesce(of_tables, 0)]) THEN
    -- Its owner could change what this role's statements call.
    RAISE 'The schema wrap_pg belongs to %. Run the setup as that role, or remove it first.', owner;
  END IF;
  IF owner = ANY (superusers) AND pg_catalog.to_regclass('wrap_pg.log') IS NULL THEN
    owner := coalesce(of_tables, of_database);
    EXECUTE pg_catalog.format('ALTER SCHEMA wrap_pg OWNER TO %s', owner);
  END IF;${STOP_SETUP_1_SQL}
END $$;
`

const RIGHTS_SQL = `
-- What stays open to a role with USAGE on the schema shows no table's data, and only keeps the setup in order.
GRANT EXECUTE ON FUNCTION wrap_pg.version, wrap_pg.chosen, wrap_pg.origin, wrap_pg.renew, wrap_pg.trim(), wrap_pg.kind,
  wrap_pg.is_store, wrap_pg.shape, wrap_pg.routine, wrap_pg.source, wrap_pg.is_due, wrap_pg.due, wrap_pg.track,
  wrap_pg.track_as_owner, wrap_pg.is_restoring, wrap_pg.mend, wrap_pg.tidy, wrap_pg.definitions
TO PUBLIC;
REVOKE ALL ON FUNCTION wrap_pg.report, wrap_pg.poll, wrap_pg.refresh FROM PUBLIC;

DO $$
DECLARE
  statement text;
BEGIN
  FOR statement IN
    SELECT pg_catalog.format('ALTER %s OWNER TO %s', object, nspowner::regrole)
    FROM pg_catalog.pg_namespace n, LATERAL (
      SELECT 'FUNCTION ' || oid::regprocedure, proowner FROM pg_catalog.pg_proc WHERE pronamespace = n.oid
      UNION ALL SELECT 'TABLE ' || oid::regclass, relowner FROM pg_catalog.pg_class
      WHERE relnamespace = n.oid AND relname IN ('log', 'epoch', 'until_time', 'until_xid')
    ) AS objects (object, owner)
    WHERE nspname = 'wrap_pg' AND owner <> nspowner
  LOOP
    EXECUTE statement;
  END LOOP;
  PERFORM wrap_pg.refresh();
END $$;
`

/** It is no error, since a later migration may make the table. */
const UNKNOWN_NAMES_SQL = `
DO $$
DECLARE
  unknown text;
BEGIN
  FOR unknown IN
    SELECT 'schema ' || name FROM wrap_pg.chosen(), pg_catalog.unnest(schemas) AS name
    WHERE NOT EXISTS (SELECT FROM pg_catalog.pg_namespace WHERE nspname = name)
    UNION ALL
    SELECT 'table ' || name FROM wrap_pg.chosen(), pg_catalog.unnest(tables || excepted) AS name
    WHERE NOT EXISTS (
      SELECT FROM pg_catalog.pg_class JOIN pg_catalog.pg_namespace n ON n.oid = relnamespace
      WHERE nspname = ANY (schemas) AND name IN (relname::text, nspname || '.' || relname))
  LOOP
    RAISE WARNING '@wrap/pg found no %. Unless it is yet to be made, correct the name and run the setup again.', unknown;
  END LOOP;
END $$;
`

/**
 * The SQL that makes a database report its writes. Run it in a migration, as the tables' owner or a superuser. It is safe
 * to run again, and under load.
 *
 * @example await admin.query(setupSql())
 */
export function setupSql(options: SetupOptions = {}): string {
  checkOptions('setupSql', options, { schemas: NAMES, tables: NAMES, except: NAMES })
  const { schemas = ['public'], tables, except } = options
  const choice = `
CREATE OR REPLACE FUNCTION wrap_pg.version() RETURNS integer
LANGUAGE sql SET search_path = pg_catalog, pg_temp AS $$ SELECT ${SETUP_VERSION} $$;

CREATE OR REPLACE FUNCTION wrap_pg.chosen(OUT schemas text[], OUT tables text[], OUT excepted text[])
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$ SELECT ${list(schemas)}, ${list(tables)}, ${list(except)} $$;
`
  return [
    `-- The setup of @wrap/pg, version ${SETUP_VERSION}. It is safe to run again, and "wrap-pg remove" prints its undoing.\n`,
    SCHEMA_SQL,
    choice,
    LOG_SQL,
    HAND_ON_GRANTS_SQL,
    SHAPES_SQL,
    TRIGGERS_SQL,
    DEFINITIONS_SQL,
    RIGHTS_SQL,
    UNKNOWN_NAMES_SQL,
  ].join('')
}

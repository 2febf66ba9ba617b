import { checkOptions, type OptionRule } from '@wrap/core'
import { OUTBOX_SQL } from './outbox-sql.js'
import { TRIGGERS_SQL } from './triggers-sql.js'

/** Goes up when trackers and triggers of different releases would no longer understand each other. */
export const SETUP_VERSION = 1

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

/**
 * The SQL that makes a database report its writes. Run it in a migration, as the tables' owner. It is safe to run again.
 *
 * @example await admin.query(setupSql())
 */
export function setupSql(options: SetupOptions = {}): string {
  checkOptions('setupSql', options, { schemas: NAMES, tables: NAMES })
  const { schemas = ['public'], tables } = options
  return `-- The setup of @wrap/pg, version ${SETUP_VERSION}. It is safe to run again, and "wrap-pg remove" prints its undoing.

DO $$
DECLARE
  owner name := (SELECT pg_catalog.pg_get_userbyid(nspowner) FROM pg_catalog.pg_namespace WHERE nspname = 'wrap_pg');
BEGIN
  IF owner IS NULL THEN
    CREATE SCHEMA wrap_pg;
  ELSIF owner <> current_user THEN
    -- Its owner could change what this role's functions call.
    RAISE 'The schema wrap_pg belongs to %. Run the setup as that role, or remove it first.', owner;
  END IF;
  DROP EVENT TRIGGER IF EXISTS wrap_pg_ddl;
  DROP EVENT TRIGGER IF EXISTS wrap_pg_drop;
END $$;

CREATE OR REPLACE FUNCTION wrap_pg.version() RETURNS integer
LANGUAGE sql SET search_path = pg_catalog, pg_temp AS $$ SELECT ${SETUP_VERSION} $$;

CREATE OR REPLACE FUNCTION wrap_pg.chosen(OUT schemas text[], OUT tables text[])
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$ SELECT ${list(schemas)}, ${list(tables)} $$;
${OUTBOX_SQL}${TRIGGERS_SQL}
-- What stays open to a role with USAGE on the schema changes nothing, and shows no table's data.
REVOKE ALL ON FUNCTION wrap_pg.trim, wrap_pg.emit, wrap_pg.poll, wrap_pg.track, wrap_pg.refresh, wrap_pg.after_ddl
FROM PUBLIC;
GRANT EXECUTE ON FUNCTION wrap_pg.version, wrap_pg.revision, wrap_pg.kind, wrap_pg.installed TO PUBLIC;

DO $$
BEGIN
  PERFORM wrap_pg.refresh();
  BEGIN
    CREATE EVENT TRIGGER wrap_pg_ddl ON ddl_command_end EXECUTE FUNCTION wrap_pg.after_ddl();
    CREATE EVENT TRIGGER wrap_pg_drop ON sql_drop EXECUTE FUNCTION wrap_pg.after_ddl();
    ALTER EVENT TRIGGER wrap_pg_ddl ENABLE ALWAYS;
    ALTER EVENT TRIGGER wrap_pg_drop ENABLE ALWAYS;
  EXCEPTION WHEN insufficient_privilege THEN
    RAISE WARNING 'This role cannot make event triggers, so end each migration with SELECT wrap_pg.refresh().';
  END;
END $$;
`
}

/** The SQL that takes out all that `setupSql` made. */
export function removalSql(): string {
  return `-- Removes the setup of @wrap/pg. Its triggers go with their functions.
DROP SCHEMA IF EXISTS wrap_pg CASCADE;
`
}

// Setup 1 had an outbox in place of the log. Its triggers go on working until each table has its new ones.

/** Runs first, since its event triggers would undo what follows. Its trackers then find no setup, and store no more. */
export const STOP_SETUP_1_SQL = `
  IF pg_catalog.to_regproc('wrap_pg.revision') IS NOT NULL THEN
    DROP EVENT TRIGGER IF EXISTS wrap_pg_ddl;
    DROP EVENT TRIGGER IF EXISTS wrap_pg_drop;
    DROP FUNCTION wrap_pg.after_ddl, wrap_pg.revision, wrap_pg.track, wrap_pg.wanted, wrap_pg.installed, wrap_pg.chosen;
    -- Changing their owner would wait for the writers.
    EXECUTE pg_catalog.format('GRANT ALL ON ALL TABLES IN SCHEMA wrap_pg TO %1$s; GRANT ALL ON ALL SEQUENCES IN SCHEMA wrap_pg TO %1$s', owner);
  END IF;`

/** Whoever could poll the outbox can poll the log. */
export const HAND_ON_GRANTS_SQL = `
DO $$
DECLARE
  old regprocedure := pg_catalog.to_regprocedure('wrap_pg.poll(text, interval, bigint[], interval, bigint, integer)');
  reader regrole;
BEGIN
  IF old IS NULL THEN RETURN; END IF;
  FOR reader IN SELECT grantee FROM pg_catalog.pg_proc, pg_catalog.aclexplode(proacl) WHERE oid = old AND grantee NOT IN (0, proowner) LOOP
    EXECUTE pg_catalog.format('GRANT EXECUTE ON FUNCTION wrap_pg.poll(pg_snapshot) TO %s', reader);
  END LOOP;
  EXECUTE pg_catalog.format('DROP FUNCTION %s', old);
END $$;
`

/** Part of tidying up. With the last old trigger gone, no writer can be on its way to the outbox. */
export const DROP_OUTBOX_SQL = `IF to_regclass('wrap_pg.outbox') IS NOT NULL AND NOT EXISTS (
    SELECT FROM pg_proc WHERE pronamespace = 'wrap_pg'::regnamespace AND proname ~ '^track_[0-9a-f]{16}$'
  ) THEN
    DROP TABLE wrap_pg.outbox, wrap_pg.readers, wrap_pg.revisions;
    DROP FUNCTION wrap_pg.emit, wrap_pg.trim(bigint);
  END IF;`

/** The SQL that takes out all that `setupSql` made. */
export function removalSql(): string {
  return `-- Removes the setup of @wrap/pg. Its triggers go with their functions.
DO $$
DECLARE
  -- It lets go of all its locks before a transaction that waits for one would look for a deadlock.
  patience interval := pg_catalog.current_setting('deadlock_timeout')::interval / 4;
  usual_timeout text := pg_catalog.current_setting('lock_timeout');
  began timestamptz;
  relation regclass;
BEGIN
  FOR attempt IN 1..100 LOOP
    BEGIN
      began := pg_catalog.clock_timestamp();
      PERFORM pg_catalog.set_config('lock_timeout', '50ms', true);
      FOR relation IN
        SELECT tgrelid FROM pg_catalog.pg_trigger JOIN pg_catalog.pg_proc p ON p.oid = tgfoid
        WHERE pronamespace = pg_catalog.to_regnamespace('wrap_pg') GROUP BY tgrelid ORDER BY pg_catalog.random()
      LOOP
        BEGIN
          EXECUTE pg_catalog.format('LOCK ONLY %s %s', relation,
            CASE WHEN pg_catalog.clock_timestamp() > began + patience THEN 'NOWAIT' END);
        EXCEPTION WHEN insufficient_privilege THEN
          NULL; -- The drop takes this lock all the same.
        END;
      END LOOP;
      DROP SCHEMA IF EXISTS wrap_pg CASCADE;
      PERFORM pg_catalog.set_config('lock_timeout', usual_timeout, true);
      RETURN;
    EXCEPTION WHEN lock_not_available THEN
      PERFORM pg_catalog.pg_sleep(0.1);
    END;
  END LOOP;
  RAISE 'The tracked tables are too busy to lock them all, so nothing was removed. Try again at a quieter time.';
END $$;
`
}

import { DROP_OUTBOX_SQL } from './upgrade-sql.js'

/** More in one transaction could use up the server's locks, and fail other programs' statements. */
const MOST_TABLES_AT_ONCE = 1000

/** Brings triggers up to date. It waits for a table's lock only while it holds none, so it is in no deadlock. */
export const TRIGGERS_SQL = `
CREATE OR REPLACE FUNCTION wrap_pg.track(relation regclass, waits boolean) RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp SET lock_timeout = '100ms' AS $$
DECLARE
  shape jsonb := wrap_pg.shape(relation);
  routine text;
  event text;
  transition text;
BEGIN
  IF NOT wrap_pg.is_due(relation, shape) THEN RETURN; END IF;
  -- No writer that still has the old triggers may commit after the new ones are in place.
  EXECUTE format('LOCK ONLY %s IN %s MODE %s', relation,
    CASE WHEN shape IS NULL THEN 'ACCESS EXCLUSIVE' ELSE 'SHARE ROW EXCLUSIVE' END, CASE WHEN NOT waits THEN 'NOWAIT' END);
  shape := wrap_pg.shape(relation);
  IF NOT wrap_pg.is_due(relation, shape) THEN RETURN; END IF;

  IF shape IS NULL THEN
    FOR event IN
      SELECT tgname FROM pg_trigger JOIN pg_proc p ON p.oid = tgfoid
      WHERE tgrelid = relation AND pronamespace = 'wrap_pg'::regnamespace
    LOOP
      EXECUTE format('DROP TRIGGER %I ON %s', event, relation);
    END LOOP;
    RETURN;
  END IF;

  routine := 'wrap_pg.' || wrap_pg.routine(relation) || '()';
  EXECUTE format($make$
    CREATE OR REPLACE FUNCTION %1$s RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS %2$L;
    REVOKE ALL ON FUNCTION %1$s FROM PUBLIC;
    ALTER FUNCTION %1$s OWNER TO %3$s
  $make$, routine, wrap_pg.source(relation, shape), (SELECT nspowner::regrole FROM pg_namespace WHERE nspname = 'wrap_pg'));
  FOR event, transition IN VALUES
    ('insert', 'REFERENCING NEW TABLE new_rows'),
    ('update', 'REFERENCING OLD TABLE old_rows NEW TABLE new_rows'),
    ('delete', 'REFERENCING OLD TABLE old_rows'),
    ('truncate', '')
  LOOP
    EXECUTE format($make$
      CREATE OR REPLACE TRIGGER wrap_pg_%1$s AFTER %1$s ON %2$s %3$s EXECUTE FUNCTION %4$s;
      ALTER TABLE ONLY %2$s ENABLE ALWAYS TRIGGER wrap_pg_%1$s
    $make$, event, relation, transition, routine);
  END LOOP;
END $$;

CREATE OR REPLACE FUNCTION wrap_pg.track_as_owner(relation regclass, waits boolean) RETURNS void
LANGUAGE sql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$ SELECT wrap_pg.track(relation, waits) $$;

-- A restore fails on a trigger that is there already, or whose function has gone.
CREATE OR REPLACE FUNCTION wrap_pg.is_restoring() RETURNS boolean
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
  SELECT NOT EXISTS (SELECT FROM pg_policy WHERE polrelid = to_regclass('wrap_pg.epoch'))
    OR EXISTS (SELECT FROM pg_stat_activity WHERE datname = current_database() AND application_name = 'pg_restore')
$$;

-- For trackers, in a transaction of its own. It is false if the table is busy.
CREATE OR REPLACE FUNCTION wrap_pg.mend(relation oid) RETURNS boolean
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
  is_privileged boolean := (SELECT pg_has_role(nspowner, 'USAGE') FROM pg_namespace WHERE nspname = 'wrap_pg');
  holders text[];
  earlier_holders text[];
BEGIN
  IF wrap_pg.is_restoring() THEN RETURN false; END IF;
  FOR attempt IN 1..3 LOOP
    BEGIN
      IF is_privileged THEN
        PERFORM wrap_pg.track(relation, attempt = 3);
      ELSE
        PERFORM wrap_pg.track_as_owner(relation, attempt = 3);
      END IF;
      RETURN true;
    EXCEPTION WHEN lock_not_available THEN
      -- Writers queue behind a wait, so there is none behind a transaction that takes long.
      holders := ARRAY(
        SELECT virtualtransaction FROM pg_locks l
        WHERE l.relation = mend.relation AND granted AND mode NOT IN ('AccessShareLock', 'RowShareLock')
          AND database = (SELECT oid FROM pg_database WHERE datname = current_database()));
      EXIT WHEN holders && earlier_holders;
      earlier_holders := holders;
      IF attempt = 1 THEN PERFORM pg_sleep(0.1); END IF;
    END;
  END LOOP;
  RETURN false;
END $$;

-- Drops what no trigger needs any more. It is false if that has to wait.
CREATE OR REPLACE FUNCTION wrap_pg.tidy() RETURNS boolean
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp SET lock_timeout = '10ms' AS $$
DECLARE
  unused regprocedure;
BEGIN
  IF wrap_pg.is_restoring() THEN RETURN false; END IF;
  FOR unused IN
    SELECT oid FROM pg_proc p WHERE pronamespace = 'wrap_pg'::regnamespace AND prorettype = 'trigger'::regtype
    EXCEPT SELECT tgfoid FROM pg_trigger
  LOOP
    EXECUTE format('DROP FUNCTION %s', unused);
  END LOOP;
  ${DROP_OUTBOX_SQL}
  RETURN true;
EXCEPTION WHEN OTHERS THEN
  RETURN false; -- Someone else is at work on the same functions.
END $$;

-- For migrations, whose transaction may hold locks already. What it cannot do is a warning, and fails no migration:
-- trackers store nothing that the triggers do not cover, and mend the rest.
CREATE OR REPLACE FUNCTION wrap_pg.refresh() RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
  due oid[] := wrap_pg.due();
  remaining oid[] := due[:${MOST_TABLES_AT_ONCE}];
  relation regclass;
BEGIN
  FOR attempt IN 1..20 LOOP
    FOREACH relation IN ARRAY remaining LOOP
      BEGIN
        PERFORM wrap_pg.track(relation, false);
      EXCEPTION
        WHEN lock_not_available THEN CONTINUE;
        WHEN OTHERS THEN RAISE WARNING '@wrap/pg left the triggers of % as they were: %', relation, SQLERRM;
      END;
      remaining := array_remove(remaining, relation::oid);
    END LOOP;
    EXIT WHEN remaining = '{}';
    PERFORM pg_sleep(0.005);
  END LOOP;
  remaining := remaining || due[${MOST_TABLES_AT_ONCE + 1}:];
  IF remaining <> '{}' THEN
    RAISE WARNING '@wrap/pg left % table(s) to the trackers, such as %.', cardinality(remaining), remaining[1]::regclass
      USING DETAIL = 'They were busy, or too many for one transaction. Until they have their triggers, no read of them is stored.';
  END IF;
  PERFORM wrap_pg.tidy();
END $$;
`

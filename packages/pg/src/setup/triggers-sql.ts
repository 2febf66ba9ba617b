import { EVERYTHING, HASH_LENGTH } from '../tags.js'

export const TRIGGERS_SQL = String.raw`
-- Says whether equal values of a column have one spelling, and which.
CREATE OR REPLACE FUNCTION wrap_pg.kind(type oid, collated oid) RETURNS text
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
  SELECT CASE
    WHEN type IN ('int2'::regtype, 'int4'::regtype, 'int8'::regtype) THEN 'integer'
    WHEN type = 'uuid'::regtype THEN 'uuid'
    WHEN type IN ('text'::regtype, 'varchar'::regtype)
      AND (SELECT collisdeterministic FROM pg_collation WHERE oid = collated) THEN 'text'
  END
$$;

-- The tables that should have triggers, each with its shape: its tag, and the columns whose values get tags.
-- A partition has the shape of its root.
CREATE OR REPLACE FUNCTION wrap_pg.wanted() RETURNS TABLE (relation oid, shape jsonb)
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp SET jit = off AS $$
  WITH roots AS (
    SELECT c.oid, relrowsecurity, format('pg:%I.%I', nspname, relname) AS tag,
      ARRAY(SELECT c.oid UNION SELECT relid::oid FROM pg_partition_tree(c.oid)) AS members
    FROM wrap_pg.chosen() AS chosen, pg_class c JOIN pg_namespace n ON n.oid = relnamespace
    WHERE relkind IN ('r', 'p') AND NOT relispartition AND nspname <> 'wrap_pg' AND nspname = ANY (chosen.schemas)
      AND (chosen.tables IS NULL OR ARRAY[relname::text, nspname || '.' || relname] && chosen.tables)
      AND (relkind = 'p' OR NOT EXISTS (SELECT FROM pg_inherits WHERE c.oid IN (inhrelid, inhparent)))
  )
  SELECT unnest(members), jsonb_build_object('version', wrap_pg.version(), 'tag', tag, 'columns', (
    SELECT coalesce(jsonb_strip_nulls(jsonb_object_agg(attname, wrap_pg.kind(atttypid, attcollation))), '{}')
    FROM pg_attribute
    WHERE attrelid = roots.oid AND NOT relrowsecurity AND attnum IN (
      SELECT unnest(indkey[0:indnkeyatts - 1]) FROM pg_index WHERE indrelid = roots.oid
      UNION SELECT unnest(conkey) FROM pg_constraint WHERE conrelid = roots.oid AND contype = 'f'
    )
  ))
  FROM roots
  -- With such triggers above it, a foreign partition refuses writes.
  WHERE NOT EXISTS (SELECT FROM pg_class WHERE oid = ANY (members) AND relkind = 'f')
$$;

-- The tables that have any of the triggers. The shape is NULL unless all four are there, and always fire.
CREATE OR REPLACE FUNCTION wrap_pg.installed() RETURNS TABLE (relation oid, shape jsonb)
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
  SELECT tgrelid, CASE WHEN count(*) = 4 AND bool_and(tgenabled = 'A') AND count(DISTINCT tgargs) = 1
    THEN min(convert_from(substr(tgargs, 1, length(tgargs) - 1), getdatabaseencoding()))::jsonb END
  FROM pg_trigger JOIN pg_proc p ON p.oid = tgfoid
  WHERE pronamespace = 'wrap_pg'::regnamespace
  GROUP BY tgrelid
$$;

-- Gives a table a trigger function of its own, whose queries are planned once. It runs as the owner of this schema,
-- so it reads columns by their bare names and through concat, which leaves no way for a cast or function of the
-- table's owner to run. Past 200 rows it names no values.
CREATE OR REPLACE FUNCTION wrap_pg.track(relation regclass, shape jsonb) RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
  routine text := 'wrap_pg.track_' || left(replace(gen_random_uuid()::text, '-', ''), 16);
  tags_of_row text;
  event text;
  transition text;
BEGIN
  SELECT string_agg(format('CASE WHEN %I IS NOT NULL THEN concat(%L, %s) END', key,
    format('%s.%I=', shape ->> 'tag', key), format(CASE value
      WHEN 'text' THEN $hash$'#', left(encode(sha256(convert_to(concat(%I), 'UTF8')), 'hex'), ${HASH_LENGTH})$hash$
      ELSE '%I'
    END, key)), ', ')
  INTO tags_of_row FROM jsonb_each_text(shape -> 'columns');

  EXECUTE format(
    'CREATE FUNCTION %s() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS %L',
    routine, format($body$
      #variable_conflict use_column
      DECLARE
        before text[];
        after text[];
        tags text[];
      BEGIN
        IF TG_OP <> 'TRUNCATE' THEN
          BEGIN
            IF TG_OP <> 'INSERT' THEN before := ARRAY(SELECT ARRAY[%1$s] FROM old_rows LIMIT 201); END IF;
            IF TG_OP <> 'DELETE' THEN after := ARRAY(SELECT ARRAY[%1$s] FROM new_rows LIMIT 201); END IF;
            IF before || after = '{}' THEN RETURN NULL; END IF;
            IF array_length(coalesce(after, before), 1) <= 200 THEN
              tags := ARRAY(SELECT DISTINCT tag FROM unnest(before || after) AS tag WHERE tag IS NOT NULL);
            END IF;
          EXCEPTION WHEN OTHERS THEN
            NULL; -- The table has changed, and this function not yet. The write counts for any row.
          END;
        END IF;
        PERFORM wrap_pg.emit(%2$L, tags, TG_RELID, %3$L);
        RETURN NULL;
      END
    $body$, coalesce(tags_of_row, 'NULL::text'), shape ->> 'tag', routine));
  EXECUTE format('REVOKE ALL ON FUNCTION %s FROM PUBLIC', routine);

  -- This locks the table, and so waits for the writers that still have the old triggers.
  FOR event, transition IN VALUES
    ('insert', 'REFERENCING NEW TABLE new_rows'),
    ('update', 'REFERENCING OLD TABLE old_rows NEW TABLE new_rows'),
    ('delete', 'REFERENCING OLD TABLE old_rows'),
    ('truncate', '')
  LOOP
    EXECUTE format('CREATE OR REPLACE TRIGGER wrap_pg_%1$s AFTER %1$s ON %2$s %3$s EXECUTE FUNCTION %4$s(%5$L)',
      event, relation, transition, routine, shape);
    EXECUTE format('ALTER TABLE ONLY %s ENABLE ALWAYS TRIGGER wrap_pg_%s', relation, event);
  END LOOP;
END $$;

-- Each migration leaves a row here, so that concurrent ones need not wait for each other.
CREATE TABLE IF NOT EXISTS wrap_pg.revisions (id uuid PRIMARY KEY DEFAULT gen_random_uuid());

CREATE OR REPLACE FUNCTION wrap_pg.revision() RETURNS text
LANGUAGE sql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
  SELECT string_agg(id::text, ' ' ORDER BY id) FROM wrap_pg.revisions
$$;

-- Brings the triggers up to date, and invalidates everything. What it cannot do is a warning, and fails no migration:
-- trackers look at the triggers themselves, and store nothing that these do not cover.
CREATE OR REPLACE FUNCTION wrap_pg.refresh() RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
  stale record;
  unwanted name;
BEGIN
  PERFORM set_config('wrap_pg.refreshing', 'on', true);
  FOR stale IN
    SELECT relation::regclass, wanted.shape
    FROM wrap_pg.wanted() AS wanted FULL JOIN wrap_pg.installed() AS installed USING (relation)
    WHERE (wanted.shape = installed.shape) IS NOT TRUE
    ORDER BY 1
  LOOP
    BEGIN
      IF stale.shape IS NOT NULL THEN
        PERFORM wrap_pg.track(stale.relation, stale.shape);
      ELSE
        FOR unwanted IN SELECT tgname FROM pg_trigger WHERE tgrelid = stale.relation AND tgname LIKE 'wrap\_pg\_%' LOOP
          EXECUTE format('DROP TRIGGER %I ON %s', unwanted, stale.relation);
        END LOOP;
      END IF;
    EXCEPTION WHEN OTHERS THEN
      RAISE WARNING '@wrap/pg left the triggers of % as they were: %', stale.relation, SQLERRM
        USING HINT = 'Run SELECT wrap_pg.refresh() to try again.';
    END;
  END LOOP;

  BEGIN
    FOR unwanted IN
      SELECT proname FROM pg_proc p
      WHERE pronamespace = 'wrap_pg'::regnamespace AND prorettype = 'trigger'::regtype
        AND p.oid NOT IN (SELECT tgfoid FROM pg_trigger)
    LOOP
      EXECUTE format('DROP FUNCTION wrap_pg.%I', unwanted);
    END LOOP;
    DELETE FROM wrap_pg.revisions WHERE id IN (SELECT id FROM wrap_pg.revisions FOR UPDATE SKIP LOCKED);
  EXCEPTION WHEN OTHERS THEN
    NULL; -- Another migration is tidying up.
  END;
  INSERT INTO wrap_pg.revisions DEFAULT VALUES;
  PERFORM wrap_pg.emit('${EVERYTHING}', '{}', NULL, NULL);
  PERFORM set_config('wrap_pg.refreshing', '', true);
END $$;

-- Refreshes after DDL. It gives up on a lock before a deadlock could be found, which would fail someone's statement.
CREATE OR REPLACE FUNCTION wrap_pg.after_ddl() RETURNS event_trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp SET lock_timeout = '500ms' AS $$
BEGIN
  IF current_setting('wrap_pg.refreshing', true) = 'on' OR TG_TAG IN ('COMMENT', 'REFRESH MATERIALIZED VIEW') THEN
    RETURN;
  ELSIF TG_EVENT = 'sql_drop' THEN
    PERFORM FROM pg_event_trigger_dropped_objects() WHERE original AND NOT is_temporary;
  ELSE
    PERFORM FROM pg_event_trigger_ddl_commands() WHERE schema_name IS DISTINCT FROM 'pg_temp' AND NOT in_extension;
  END IF;
  IF FOUND THEN PERFORM wrap_pg.refresh(); END IF;
END $$;
`

import { EVERYTHING } from '../tags.js'

/** The SQLSTATE of the notices that tell a tracked client what it wrote. */
export const NOTICE_CODE = 'WRAP0'

export const OUTBOX_SQL = `
-- A row for each statement that wrote. It stays until every reader has invalidated its tags.
CREATE TABLE IF NOT EXISTS wrap_pg.outbox (
  id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  subject text NOT NULL,               -- the table's tag, or the tag of everything
  tags text[],                         -- those of the rows' values, or NULL for any row
  writer text,                         -- the reader whose client wrote, and is about to invalidate
  written timestamptz NOT NULL DEFAULT clock_timestamp(),
  done_by text[] NOT NULL DEFAULT '{}'
) WITH (autovacuum_vacuum_scale_factor = 0, autovacuum_vacuum_threshold = 5000);

-- A reader is one cache's store, however many processes use it.
CREATE TABLE IF NOT EXISTS wrap_pg.readers (id text PRIMARY KEY, expires timestamptz NOT NULL);

-- Keeps the outbox to about 100,000 rows: one that invalidates everything takes the place of the oldest.
CREATE OR REPLACE FUNCTION wrap_pg.trim(newest bigint) RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
BEGIN
  WITH dropped AS (
    DELETE FROM wrap_pg.outbox
    WHERE id = ANY (ARRAY(SELECT id FROM wrap_pg.outbox WHERE id <= newest - 100000 FOR UPDATE SKIP LOCKED))
    RETURNING done_by
  )
  INSERT INTO wrap_pg.outbox (subject, tags, done_by)
  SELECT '${EVERYTHING}', '{}',
    ARRAY(SELECT id FROM wrap_pg.readers WHERE NOT EXISTS (SELECT FROM dropped WHERE id <> ALL (done_by)))
  WHERE EXISTS (SELECT FROM dropped);
EXCEPTION WHEN serialization_failure THEN
  NULL; -- A reader took one of these rows meanwhile, and the next trim is soon enough.
END $$;

-- Records a write. A tracked client, known by its application_name, also hears of it at once.
CREATE OR REPLACE FUNCTION wrap_pg.emit(subject text, tags text[], relation oid, source text) RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
  client text := current_setting('application_name');
  writer text := CASE WHEN starts_with(client, 'wrap:') THEN split_part(substr(client, 6), ' ', 1) END;
  entry bigint;
BEGIN
  INSERT INTO wrap_pg.outbox (subject, tags, writer) VALUES (subject, tags, writer) RETURNING id INTO entry;
  IF entry % 1000 = 0 THEN PERFORM wrap_pg.trim(entry); END IF;
  IF writer IS NULL THEN RETURN; END IF;

  -- A role learns no values of a table that it may not read.
  IF NOT has_table_privilege(session_user, coalesce(pg_partition_root(relation), relation), 'SELECT') THEN
    tags := NULL;
  END IF;
  RAISE INFO USING ERRCODE = '${NOTICE_CODE}',
    MESSAGE = json_build_object('id', entry::text, 'subject', subject, 'tags', tags, 'source', source);
END $$;

-- Takes a reader's word for the rows that it has invalidated, and gives it the next. It leaves the writes of the
-- reader's own clients to them for the time of grace.
CREATE OR REPLACE FUNCTION wrap_pg.poll(
  reader text, lifetime interval, done bigint[], grace interval, after bigint, most integer
) RETURNS json
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
  others text[] := ARRAY(SELECT id FROM wrap_pg.readers WHERE id <> reader);
BEGIN
  IF NOT EXISTS (SELECT FROM wrap_pg.readers WHERE id = reader AND expires > now() + lifetime - interval '5s') THEN
    UPDATE wrap_pg.readers SET expires = now() + lifetime WHERE id = reader;
    IF NOT FOUND THEN
      -- Nothing was kept for a reader that is new, or was given up.
      INSERT INTO wrap_pg.readers VALUES (reader, now() + lifetime) ON CONFLICT DO NOTHING;
      INSERT INTO wrap_pg.outbox (subject, tags, done_by) SELECT '${EVERYTHING}', '{}', others WHERE FOUND;
    END IF;
    DELETE FROM wrap_pg.readers
    WHERE id = ANY (ARRAY(SELECT id FROM wrap_pg.readers WHERE expires < now() FOR UPDATE SKIP LOCKED));
    DELETE FROM wrap_pg.outbox WHERE id = ANY (ARRAY(
      SELECT id FROM wrap_pg.outbox WHERE done_by @> ARRAY(SELECT id FROM wrap_pg.readers) FOR UPDATE SKIP LOCKED
    ));
  END IF;

  IF done <> '{}' THEN
    done := ARRAY(SELECT id FROM wrap_pg.outbox WHERE id = ANY (done) FOR UPDATE SKIP LOCKED);
    DELETE FROM wrap_pg.outbox
    WHERE id = ANY (done) AND done_by || reader @> ARRAY(SELECT id FROM wrap_pg.readers);
    UPDATE wrap_pg.outbox SET done_by = done_by || reader WHERE id = ANY (done) AND reader <> ALL (done_by);
  END IF;

  RETURN (
    SELECT coalesce(json_agg(json_build_object('id', id::text, 'subject', subject, 'tags', tags) ORDER BY id), '[]')
    FROM (
      SELECT * FROM wrap_pg.outbox
      WHERE id > after AND reader <> ALL (done_by)
        AND (writer IS DISTINCT FROM reader OR grace = '0' OR written < now() - grace)
      ORDER BY id LIMIT most
    ) AS due
  );
END $$;
`

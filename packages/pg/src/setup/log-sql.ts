/** Goes up when trackers and triggers of different releases would no longer understand each other. */
export const SETUP_VERSION = 2

/** The SQLSTATE of the notices that tell a tracked client what it wrote. */
export const NOTICE_CODE = 'WRAP1'

/**
 * The `client_encoding` of a tracked client. It is UTF-8 by the one other name that PostgreSQL keeps as it is given. A
 * pooler carries this setting along, and unlike `application_name` always puts it back for the next client.
 */
export const MARK = 'UNICODE'

/** Writers stop logging after this many transactions in which no tracker has renewed the log. */
export const TRANSACTIONS_PER_RENEWAL = 100_000

const MOST_ANSWER_BYTES = 1_000_000

/** Names a server's run, and so the transactions that an id can mean. */
export const SERVER_SQL = "pg_catalog.date_part('epoch', pg_catalog.pg_postmaster_start_time())::numeric::text"

export const LOG_SQL = `
DO $$
BEGIN
  -- IF NOT EXISTS would still lock a log that is in use.
  IF pg_catalog.to_regclass('wrap_pg.log') IS NOT NULL THEN RETURN; END IF;

  -- A row for each statement that wrote. Writers only insert, and polls only read.
  CREATE UNLOGGED TABLE wrap_pg.log (
    xid xid8 NOT NULL,
    heard boolean NOT NULL, -- whether a tracked client wrote, and so invalidates by itself
    subject text NOT NULL,  -- the table's tag
    terms text[]            -- column=value for the rows as they were and are, or NULL for any row
  ) WITH (autovacuum_vacuum_scale_factor = 0, autovacuum_vacuum_threshold = 5000, vacuum_truncate = false);
  ALTER TABLE wrap_pg.log ALTER terms SET STORAGE EXTERNAL;
  CREATE INDEX log_by_xid ON wrap_pg.log (xid);

  -- One row, which a crash takes along with the log's.
  CREATE UNLOGGED TABLE wrap_pg.epoch (
    id uuid NOT NULL,
    origin text NOT NULL,
    trimmed pg_snapshot,           -- the log no longer has what this can see
    trimming pg_snapshot NOT NULL, -- the same for the next trim
    trimmed_at timestamptz NOT NULL
  );

  -- Writers log up to this time and this transaction. Unlike a table, a sequence is read outside their snapshots.
  CREATE SEQUENCE wrap_pg.until_time;
  CREATE SEQUENCE wrap_pg.until_xid;

  -- It guards no rows. A restore drops it before the triggers and makes it after them, so trackers know to keep out.
  CREATE POLICY restored ON wrap_pg.epoch USING (true);
END $$;

-- Records a write, and says whether a tracked client has also heard of it. Only the triggers call it, on their path.
CREATE OR REPLACE FUNCTION wrap_pg.report(subject text, shape text, terms text[], relation oid) RETURNS boolean
LANGUAGE plpgsql AS $$
DECLARE
  xid xid8 := pg_current_xact_id();
  heard boolean := current_setting('client_encoding') = '${MARK}';
BEGIN
  IF array_length(terms, 1) > 2 THEN terms := ARRAY(SELECT DISTINCT unnest(terms)); END IF;
  IF xid::text::bigint <= pg_sequence_last_value('wrap_pg.until_xid')
    AND date_part('epoch', clock_timestamp()) <= pg_sequence_last_value('wrap_pg.until_time')
  THEN
    INSERT INTO wrap_pg.log VALUES (xid, heard, subject, terms);
  END IF;
  IF heard THEN
    -- A role learns no values of a table that it may not read.
    IF NOT has_table_privilege(session_user, coalesce(pg_partition_root(relation), relation), 'SELECT') THEN
      terms := NULL;
    END IF;
    RAISE INFO USING ERRCODE = '${NOTICE_CODE}', MESSAGE = json_build_object(
      'server', ${SERVER_SQL}, 'xid', xid, 'subject', subject, 'shape', shape, 'terms', terms);
  END IF;
  RETURN heard;
END $$;

-- Differs after a restart, a failover or a restore, and between a database and its copy.
CREATE OR REPLACE FUNCTION wrap_pg.origin() RETURNS text
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
  RETURN concat_ws(' ', ${SERVER_SQL}, 'wrap_pg.log'::regclass::oid, pg_relation_filepath('wrap_pg.log'));
END $$;

-- The writes that have committed since a snapshot. It is STABLE, so that all of it sees one snapshot.
CREATE OR REPLACE FUNCTION wrap_pg.poll(since pg_snapshot) RETURNS json
LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp
SET enable_seqscan = off SET plan_cache_mode = force_generic_plan SET jit = off AS $$
DECLARE
  snapshot pg_snapshot := pg_current_snapshot();
  horizon xid8 := pg_snapshot_xmax(snapshot);
  -- These are read before the time and the next id, so that no writer can pass them unnoticed.
  until json := json_build_object(
    'time', coalesce(pg_sequence_last_value('wrap_pg.until_time'), 0),
    'xid', coalesce(pg_sequence_last_value('wrap_pg.until_xid'), 0));
  now json := json_build_object(
    'time', date_part('epoch', clock_timestamp()), 'xid', horizon::text::bigint + age(horizon::xid));
  here text := wrap_pg.origin();
  epoch text;
  trimmed text;
  writes json := '[]';
BEGIN
  -- A dump may have brought the row of another server, or a second one.
  SELECT min(e.id::text), min(e.trimmed::text) INTO epoch, trimmed
  FROM wrap_pg.epoch e HAVING count(*) = 1 AND min(e.origin) = here;

  IF since::text <> snapshot::text THEN
    WITH fresh AS MATERIALIZED (
      SELECT * FROM wrap_pg.log WHERE xid >= pg_snapshot_xmax(since) AND xid < horizon
      UNION ALL
      SELECT * FROM wrap_pg.log WHERE xid = ANY (ARRAY(
        SELECT late FROM pg_snapshot_xip(since) AS late WHERE pg_visible_in_snapshot(late, snapshot)))
    ),
    sizes AS (
      SELECT subject, sum(length(subject) + 32 + coalesce(pg_column_size(terms), 0)) AS bytes FROM fresh GROUP BY subject
    ),
    -- The tables that do not fit into the answer count as written in any row.
    subjects AS (SELECT subject, sum(bytes) OVER (ORDER BY bytes, subject) <= ${MOST_ANSWER_BYTES} AS fits FROM sizes)
    SELECT coalesce(json_agg(write), '[]') INTO writes FROM (
      SELECT subject, terms, CASE WHEN heard THEN xid END AS xid
      FROM fresh WHERE subject IN (SELECT subject FROM subjects WHERE fits)
      UNION ALL
      SELECT subject, NULL, NULL FROM subjects WHERE NOT fits
    ) AS write;
  END IF;

  RETURN json_build_object('version', ${SETUP_VERSION}, 'server', ${SERVER_SQL}, 'epoch', epoch,
    'snapshot', snapshot::text, 'trimmed', trimmed, 'until', until, 'now', now, 'writes', writes);
END $$;

-- Has writers go on logging for some seconds. It begins an epoch, unless there is one.
CREATE OR REPLACE FUNCTION wrap_pg.renew(seconds integer) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
  -- One renewal at a time, so that neither bound goes back. Polls and trims pass this lock.
  LOCK wrap_pg.epoch IN SHARE UPDATE EXCLUSIVE MODE;
  PERFORM setval('wrap_pg.until_xid', pg_current_xact_id()::text::bigint + ${TRANSACTIONS_PER_RENEWAL});
  PERFORM setval('wrap_pg.until_time', greatest(
    pg_sequence_last_value('wrap_pg.until_time'), date_part('epoch', clock_timestamp())::bigint + seconds));
  IF ARRAY(SELECT origin FROM wrap_pg.epoch) <> ARRAY[wrap_pg.origin()] THEN
    DELETE FROM wrap_pg.epoch WHERE true;
    INSERT INTO wrap_pg.epoch VALUES (gen_random_uuid(), wrap_pg.origin(), NULL, pg_current_snapshot(), now());
  END IF;
END $$;

-- Deletes what had committed by the last trim, if that was at least 30 seconds ago.
CREATE OR REPLACE FUNCTION wrap_pg.trim() RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp SET jit = off AS $$
DECLARE
  old pg_snapshot;
BEGIN
  UPDATE wrap_pg.epoch SET trimmed = trimming, trimming = pg_current_snapshot(), trimmed_at = now()
  WHERE id = (
    SELECT id FROM wrap_pg.epoch WHERE origin = wrap_pg.origin() AND trimmed_at NOT BETWEEN now() - interval '30s' AND now()
    LIMIT 1 FOR UPDATE SKIP LOCKED
  )
  RETURNING trimmed INTO old;
  IF NOT FOUND THEN RETURN; END IF;
  DELETE FROM wrap_pg.log WHERE xid < pg_snapshot_xmax(old) AND pg_visible_in_snapshot(xid, old);
  -- These came from another server, in a dump.
  DELETE FROM wrap_pg.log WHERE xid >= pg_snapshot_xmax(pg_current_snapshot());
END $$;
`

/** The one write lock of a store on PostgreSQL. */
import { WRITE_LIMITS } from "./store";

/** Any number will do, as long as every release uses the same one. */
const KEY = "4702111234474983745";

export const AWAIT_WRITE_LOCK = `SELECT pg_advisory_xact_lock(${KEY})`;

export const TAKE_WRITE_LOCK = `SELECT set_config('lock_timeout', '${WRITE_LIMITS.maxWait}', true), pg_advisory_xact_lock(${KEY})`;

/**
 * Ends the session that holds the lock, if others are waiting and its client has been silent for $1 milliseconds.
 * `idle_in_transaction_session_timeout` would miss a client that froze in the middle of a statement or a result.
 */
export const EVICT_SILENT_WRITER = `
  WITH takers AS (
    SELECT pid, granted FROM pg_locks
    WHERE locktype = 'advisory' AND objsubid = 1 AND (classid::bigint << 32) + objid::bigint = ${KEY}
      AND database = (SELECT oid FROM pg_database WHERE datname = current_database())
  )
  SELECT pg_terminate_backend(pid) FROM takers JOIN pg_stat_activity USING (pid)
  WHERE granted AND EXISTS (SELECT FROM takers WHERE NOT granted)
    AND wait_event_type = 'Client' AND state_change < now() - $1 * interval '1 millisecond'`;

/** A slow statement and a dead connection are equally silent. Only another connection can tell them apart. */
import pg from "pg";
import { log } from "@/lib/server/log";
import { EVICT_SILENT_WRITER } from "./postgresql-lock";

export interface Patience {
  /** How long a statement may be silent before the server is asked about it, and how long that answer may take. */
  silentMs: number;
  /** How long the holder of the write lock may be silent while others wait. */
  silentWriterMs: number;
}

/** Whether the server is at work for the session with this process id. */
export type Probe = (pid: number | undefined) => Promise<boolean>;

const AT_WORK = "SELECT pid FROM pg_stat_activity WHERE wait_event_type IS DISTINCT FROM 'Client'";
const TOO_MANY_CONNECTIONS = "53300";

async function askServer(config: pg.ClientConfig, patience: Patience): Promise<(pid?: number) => boolean> {
  const { silentMs, silentWriterMs } = patience;
  const client = new pg.Client({ ...config, connectionTimeoutMillis: silentMs, query_timeout: silentMs });
  client.on("error", () => {});
  try {
    await client.connect();
    const { rows } = await client.query<{ pid: number }>(AT_WORK);
    // A frozen writer is one reason for a statement to be slow. It may be of a role that ours may not disturb.
    const evicted = await client.query(EVICT_SILENT_WRITER, [silentWriterMs]).catch(() => undefined);
    if (evicted?.rowCount) log.warn("ended the connection of a process that held the write lock and had gone silent");
    return (pid) => rows.some((row) => row.pid === pid);
  } catch (error) {
    return () => (error as pg.DatabaseError).code === TOO_MANY_CONNECTIONS;
  } finally {
    void client.end();
  }
}

/** Those who ask at the same time share one connection. */
export function probeOf(config: pg.ClientConfig, patience: Patience): Probe {
  let asking: ReturnType<typeof askServer> | undefined;
  return async (pid) => (await (asking ??= askServer(config, patience).finally(() => (asking = undefined))))(pid);
}

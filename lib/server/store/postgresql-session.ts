import { setTimeout as sleep } from "node:timers/promises";
import type pg from "pg";
import type { Connector } from "./postgresql-client";

const RECONNECT_MS = 1000;
const HEARTBEAT_MS = 5000;

/** So that the server forgets the session of a process that froze or vanished. PostgreSQL has this from version 14. */
const END_WHEN_SILENT = "SELECT set_config(name, '30s', false) FROM pg_settings WHERE name = 'idle_session_timeout'";

export interface SessionPlan {
  /** Gives a session its state. It is also the heartbeat, so running it again must change nothing. */
  statement(): string | Promise<string>;
  /** Called with each new connection, once it has run the statement. */
  onReady(client: pg.Client): void;
  onLost?(error: unknown): void;
}

/** Keeps a connection for what lasts only as long as a session does, and replaces it when lost. Returns the way to stop. */
export function keepSession(connector: Connector, { statement, onReady, onLost }: SessionPlan): () => Promise<void> {
  const stop = new AbortController();
  let current: pg.Client | undefined;

  async function holdOneConnection(): Promise<void> {
    const client = (current = await connector.connect());
    const ended = new AbortController();
    client.once("end", () => ended.abort());
    try {
      stop.signal.throwIfAborted();
      await client.query(END_WHEN_SILENT);
      await client.query(await statement());
      onReady(client);
      for (;;) {
        await sleep(HEARTBEAT_MS, undefined, { signal: ended.signal, ref: false });
        await client.query(await statement());
      }
    } finally {
      void client.end();
    }
  }

  async function keep(): Promise<void> {
    while (!stop.signal.aborted) {
      await holdOneConnection().catch((error: unknown) => onLost?.(error));
      await sleep(RECONNECT_MS, undefined, { ref: false });
    }
  }

  void keep();
  return async () => {
    stop.abort();
    await current?.end();
  };
}

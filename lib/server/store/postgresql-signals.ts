import pg from "pg";
import type { Carrier } from "./signals";

const CHANNEL = "gatehouse";
const RECONNECT_MS = 1000;

/** Between replicas, by LISTEN and NOTIFY. PostgreSQL delivers a notification when its transaction commits. */
export function notifyCarrier(config: pg.ClientConfig): Carrier {
  return {
    beforeCommit: (db, topic) => db.$executeRawUnsafe("SELECT pg_notify($1, $2)", CHANNEL, topic),

    open(receive) {
      let current: pg.Client | undefined;
      let retry: NodeJS.Timeout | undefined;

      function connect(): void {
        const client = new pg.Client({ ...config, keepAlive: true, keepAliveInitialDelayMillis: 10_000 });
        current = client;
        const lost = (): void => {
          if (current !== client) return;
          current = undefined;
          void client.end();
          retry = setTimeout(connect, RECONNECT_MS).unref();
        };
        client.on("notification", ({ payload }) => receive(payload));
        client.on("error", lost).on("end", lost);
        client
          .connect()
          .then(() => client.query(`LISTEN ${CHANNEL}`))
          .then(() => receive(), lost);
      }

      connect();
      return async () => {
        const client = current;
        current = undefined;
        clearTimeout(retry);
        await client?.end();
      };
    },
  };
}

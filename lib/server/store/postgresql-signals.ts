import type pg from "pg";
import { connectorTo, type Connector } from "./postgresql-client";
import { keepSession } from "./postgresql-session";
import type { Carrier } from "./store";

const CHANNEL = "gatehouse";

/** Between replicas, by LISTEN and NOTIFY. PostgreSQL delivers a notification when its transaction commits. */
export function notifyCarrier(config: pg.ClientConfig, connector: Connector = connectorTo(config)): Carrier {
  return {
    beforeCommit: (db, topic) => db.$executeRawUnsafe("SELECT pg_notify($1, $2)", CHANNEL, topic),
    open: (receive) =>
      keepSession(connector, {
        statement: () => `LISTEN ${CHANNEL}`,
        onReady(client) {
          client.on("notification", ({ payload }) => receive(payload));
          receive();
        },
      }),
  };
}

import { randomUUID } from "node:crypto";
import type { Actor } from "@/lib/server/context";
import { insertRows } from "@/lib/server/store/bulk";
import type { Transaction } from "@/lib/server/store/store";

export interface EventType {
  event: string;
  code: string;
}

/** An event of Gatehouse's own, in Teleport's flat shape. */
export type OwnEvent = EventType & Record<string, unknown>;

/** Records what `actor` did, in the transaction that does it. */
export async function recordEvents(
  tx: Transaction,
  actor: Pick<Actor, "name" | "address">,
  events: readonly OwnEvent[],
): Promise<void> {
  const time = new Date();
  const rows = events.map(({ event, code, ...fields }) => ({
    time,
    event,
    body: JSON.stringify({
      ei: 0,
      event,
      uid: randomUUID(),
      code,
      time,
      cluster_name: "gatehouse",
      user: actor.name,
      "addr.remote": actor.address,
      ...fields,
    }),
  }));
  await insertRows(tx, "AuditEvent", rows);
}

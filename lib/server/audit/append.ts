import { randomUUID } from "node:crypto";
import type { AuditEvent } from "@/lib/audit/event";
import { decodeJson } from "@/lib/common/json";
import type { Actor } from "@/lib/server/context";
import { insertEvents } from "@/lib/server/store/audit-insert";
import type { Transaction } from "@/lib/server/store/store";
import { prepareEvent } from "./prepare";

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
  const rows = events.map(({ event, code, ...fields }) => {
    const header = { ei: 0, event, uid: randomUUID(), code, time, cluster_name: "gatehouse" };
    const body = JSON.stringify({ ...header, user: actor.name, "addr.remote": actor.address, ...fields });
    return prepareEvent(decodeJson(body) as AuditEvent, body);
  });
  await insertEvents(tx, rows);
}

import { requirePermission } from "@/lib/server/auth/permissions";
import type { Context } from "@/lib/server/context";
import type { Store } from "@/lib/server/store/store";
import { countEventsBefore } from "./events";
import { periodInForce, type Retained } from "./period";
import { recordingsBefore } from "./recordings";

export interface Preview {
  kind: Retained;
  /** Absent for what is kept for ever. */
  periodMs?: number;
  olderThan?: Date;
  expired: number;
  total: number;
}

async function countRecordingsBefore(store: Store, beforeMs: number): Promise<number> {
  const expired = recordingsBefore(store, beforeMs);
  let count = 0;
  while (!(await expired.next()).done) count++;
  return count;
}

/** What a period would remove now. Without one, what the period in force will. It removes nothing. */
export async function previewRetention({ store, actor }: Context, kind: Retained, givenMs?: number): Promise<Preview> {
  requirePermission(actor, "list", kind === "events" ? "event" : "session");
  const total = await (kind === "events" ? store.db.auditEvent.count() : store.db.recording.count());
  const periodMs = givenMs ?? (await periodInForce(store, kind));
  if (!periodMs) return { kind, expired: 0, total };
  const olderThan = new Date(Date.now() - periodMs);
  const expired = await (kind === "events" ? countEventsBefore : countRecordingsBefore)(store, olderThan.getTime());
  return { kind, periodMs, olderThan, expired, total };
}

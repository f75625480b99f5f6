import { recordEvents, type OwnEvent } from "@/lib/server/audit/append";
import { EVENTS } from "@/lib/server/audit/event-types";
import type { Actor, Context } from "@/lib/server/context";
import { ServiceError } from "@/lib/server/errors";
import type { Store } from "@/lib/server/store/store";
import { SUMMARY_JOB } from "@/lib/server/summaries/queue";
import { deleteReport } from "@/lib/server/summaries/reports";
import { findRecording } from "./access";
import { deleteText } from "./build-index";
import { playbackKey } from "./playback-blob";
import { INDEX_JOB } from "./store-recording";
import { openVault } from "./vault";

const PARTLY_REMOVED = "it has been partly removed";

/**
 * Checks no permission, and gives false for a recording that is being indexed or has gone. The row goes last, so that a
 * removal that was interrupted can be done again. Someone else's storage is left alone.
 */
export async function eraseRecording(
  store: Store,
  actor: Pick<Actor, "name" | "address">,
  id: number,
  event: OwnEvent,
): Promise<boolean> {
  const { storage } = await openVault(store);
  const row = await store.write(async (tx) => {
    const held = await tx.db.recording.findFirst({ where: { id, state: { not: "indexing" } }, omit: { layout: true } });
    if (!held) return undefined;
    await tx.db.recording.update({ where: { id }, data: { state: "failed", failure: PARTLY_REMOVED, layout: null } });
    await tx.db.summary.deleteMany({ where: { recordingId: id } });
    if (held.failure !== PARTLY_REMOVED) await recordEvents(tx, actor, [{ ...event, sid: held.sid }]);
    return held;
  });
  if (!row) return false;
  const { sid, key, storageUri } = row;
  await deleteText(store, id);
  await storage.delete(playbackKey(sid));
  await deleteReport(store, sid);
  if (storageUri === null) await storage.delete(key);
  await store.write(async ({ db }) => {
    await db.recording.deleteMany({ where: { id } });
    await db.job.deleteMany({ where: { type: { in: [INDEX_JOB, SUMMARY_JOB] }, key: sid, lease: null } });
  });
  return true;
}

export async function removeRecording(context: Context, sid: string): Promise<void> {
  const { id } = await findRecording(context, sid, "delete");
  if (!(await eraseRecording(context.store, context.actor, id, EVENTS.recordingRemoved)))
    throw new ServiceError("refused", "this recording is being indexed; try again when that is done");
}

import { recordEvents } from "@/lib/server/audit/append";
import { EVENTS } from "@/lib/server/audit/event-types";
import type { Context } from "@/lib/server/context";
import { ServiceError } from "@/lib/server/errors";
import { deleteReport } from "@/lib/server/summaries/reports";
import { findRecording } from "./access";
import { deleteText } from "./build-index";
import { playbackKey } from "./playback-blob";
import { openVault } from "./vault";

/** The row goes last, so that a removal that was interrupted can be done again. Someone else's storage is left alone. */
export async function removeRecording(context: Context, sid: string): Promise<void> {
  const { store, actor } = context;
  const { id, state, key, storageUri } = await findRecording(context, sid, "delete");
  if (state === "indexing")
    throw new ServiceError("refused", "this recording is being indexed; try again when that is done");
  const { storage } = await openVault(store);
  await store.write(async (tx) => {
    await tx.db.recording.update({
      where: { id },
      data: { state: "failed", failure: "it has been partly removed", layout: null },
    });
    await tx.db.summary.deleteMany({ where: { recordingId: id } });
    await recordEvents(tx, actor, [{ ...EVENTS.recordingRemoved, sid }]);
  });
  await deleteText(store, id);
  await storage.delete(playbackKey(sid));
  await deleteReport(store, sid);
  if (storageUri === null) await storage.delete(key);
  await store.write(({ db }) => db.recording.deleteMany({ where: { id } }));
}

import { writeStream } from "@/lib/recording/stream/writer";
import { recordEvents } from "@/lib/server/audit/append";
import { EVENTS } from "@/lib/server/audit/event-types";
import { readFileRange, withSpooled } from "@/lib/server/recordings/local-files";
import { sessionOf } from "@/lib/server/recordings/session-column";
import { storeRecording } from "@/lib/server/recordings/store-recording";
import { spoolOf } from "@/lib/server/recordings/upload";
import { openVault } from "@/lib/server/recordings/vault";
import type { Store } from "@/lib/server/store/store";
import { loggedFields } from "./session-log";
import { sliceEvents } from "./slices";

/** Makes a closed upload into a recording of few, large parts. Its slices go last, so it can be run again after a crash. */
export async function assembleUpload(store: Store, { sid }: { sid: string }): Promise<void> {
  const upload = await store.db.upload.findFirst({ where: { sid, closed: true } });
  if (!upload) return;
  const vault = await openVault(store);
  const slices = await store.db.uploadSlice.findMany({ where: { sid }, select: { key: true, encrypted: true } });
  if (slices.length > 0) {
    const encrypt = vault.encrypts || slices.some(({ encrypted }) => encrypted) ? vault.cipher.encrypt : undefined;
    await withSpooled(writeStream(sliceEvents(store, vault, sid), { encrypt }), spoolOf(store), (path) =>
      storeRecording(store, { name: `${sid}.tar`, read: () => readFileRange(path) }, { sid }),
    );
  }
  await store.write(async (tx) => {
    const { count } = await tx.db.upload.deleteMany({ where: { sid, closed: true } });
    if (count === 0 || slices.length === 0) return;
    const fields = loggedFields(sessionOf(upload));
    // As in Teleport, an end that never came is made up for in the audit log, and not in the recording.
    const end = upload.ended
      ? []
      : [{ ...EVENTS.sessionEnded, ...fields, reason: "its recorder stopped without ending it" }];
    await recordEvents(tx, { name: upload.owner }, [...end, { ...EVENTS.sessionUploaded, ...fields }]);
  });
  for (const { key } of slices) if (key) await vault.storage.delete(key);
}

import { storeLog } from "@/lib/server/audit/import";
import { findLogFiles } from "@/lib/server/audit/log-files";
import { SetAside } from "@/lib/server/audit/set-aside";
import { filesAt, readFileRange, recordingsIn } from "@/lib/server/recordings/local-files";
import { storeRecording } from "@/lib/server/recordings/store-recording";
import { temporaryStore } from "@/lib/server/store/testing/stores";
import type { Store } from "@/lib/server/store/store";

/** All that the log holds, whatever order it came in. */
export async function eventsIn({ db }: Store) {
  const rows = await db.auditEvent.findMany({ orderBy: { fingerprint: "asc" } });
  return rows.map(({ body }) => JSON.parse(body));
}

/** All that is known of each recording, but for where and when it was stored. The digest covers its events. */
export function recordingRows({ db }: Store) {
  return db.recording.findMany({
    orderBy: { sid: "asc" },
    omit: { id: true, key: true, storageUri: true, storedAt: true },
  });
}

export async function importedEvents(directory: string) {
  const store = await temporaryStore("sqlite");
  for (const { path } of await findLogFiles([directory]))
    await storeLog(store, readFileRange(path), new SetAside(store.dataDir));
  return eventsIn(store);
}

export async function importedRecordings(directory: string) {
  const store = await temporaryStore("sqlite");
  for (const file of recordingsIn(await filesAt(directory))) await storeRecording(store, file);
  return recordingRows(store);
}

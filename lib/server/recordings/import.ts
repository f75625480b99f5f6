import type { RecordingFile } from "@/lib/recording/read";
import { recordEvents } from "@/lib/server/audit/append";
import { EVENTS } from "@/lib/server/audit/event-types";
import { requireMightBeAllowed, requirePermission } from "@/lib/server/auth/permissions";
import type { Context } from "@/lib/server/context";
import { storeRecording, type StoreOutcome } from "./store-recording";

export async function importRecording({ store, actor }: Context, file: RecordingFile): Promise<StoreOutcome> {
  requireMightBeAllowed(actor, "create", "session");
  return storeRecording(store, file, {
    authorize: (session) => requirePermission(actor, "create", "session", { session }),
    onStored: (tx, { sid, status }) => recordEvents(tx, actor, [{ ...EVENTS.recordingImported, sid, status }]),
  });
}

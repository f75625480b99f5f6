import { textOf } from "@/lib/recording/event";
import { recordEvents } from "@/lib/server/audit/append";
import { EVENTS } from "@/lib/server/audit/event-types";
import { can, requireMightBeAllowed } from "@/lib/server/auth/permissions";
import type { Context } from "@/lib/server/context";
import { isServiceError, ServiceError } from "@/lib/server/errors";
import { storable } from "@/lib/server/store/bulk";
import { perStore } from "@/lib/server/store/per-store";
import type { Row } from "@/lib/server/store/store";
import { sessionOf } from "./session-column";

/** A player fetches many pieces. That is one viewing, logged again if it goes on for this long. */
const VIEWING_MS = 10 * 60_000;

const viewings = perStore("recordingViewings", () => new Map<string, number>());

/** A recording that the actor's `session` rules allow `verb` on. One that they hide is not found, like one that is absent. */
export async function findRecording({ store, actor }: Context, sid: string, verb = "read"): Promise<Row.Recording> {
  requireMightBeAllowed(actor, verb, "session");
  const row = await store.db.recording.findFirst({ where: { sid: storable(sid), state: { not: "arriving" } } });
  if (row && can(actor, verb, "session", { session: sessionOf(row) })) return row;
  throw new ServiceError(
    "not_found",
    `there is no recording of the session ${JSON.stringify(sid)} that you may ${verb}`,
  );
}

/** The id of the recording that an audit event belongs to, if there is one that the actor may play. */
export async function recordingOfEvent(context: Context, event: Record<string, unknown>): Promise<string | undefined> {
  try {
    return (await findRecording(context, textOf(event, "session_chunk_id") || textOf(event, "sid"))).sid;
  } catch (error) {
    if (!isServiceError(error)) throw error;
  }
}

export async function logWatching(
  { store, actor }: Context,
  { sid, kind }: { sid: string; kind: string },
  format: string,
  { inPieces = false } = {},
): Promise<void> {
  const recent = viewings(store);
  for (const [viewing, sinceMs] of recent) {
    if (Date.now() - sinceMs < VIEWING_MS) break;
    recent.delete(viewing);
  }
  const viewing = JSON.stringify([actor.name, actor.credentialId, sid, format]);
  if (inPieces && recent.has(viewing)) return;
  await store.write((tx) => recordEvents(tx, actor, [{ ...EVENTS.recordingWatched, sid, session_type: kind, format }]));
  if (inPieces) recent.set(viewing, Date.now());
}

/** For whatever hands out a recording's content: the same as `findRecording`, and it goes into the audit log. */
export async function watchRecording(
  context: Context,
  sid: string,
  format: string,
  options?: { inPieces?: boolean },
): Promise<Row.Recording> {
  const row = await findRecording(context, sid);
  await logWatching(context, row, format, options);
  return row;
}

/** What the audit log hears of a session that is recorded here. */
import { textOf, type SessionEvent } from "@/lib/recording/event";
import { recordEvents, type EventType } from "@/lib/server/audit/append";
import { EVENTS } from "@/lib/server/audit/event-types";
import type { Transaction } from "@/lib/server/store/store";

const LOGGED: Record<string, EventType> = {
  "session.start": EVENTS.sessionStarted,
  "session.end": EVENTS.sessionEnded,
  "client.disconnect": EVENTS.clientDisconnected,
};
const FIELDS = ["login", "server_id", "server_hostname", "session_recording", "reason"];

export function loggedFields(session: Record<string, unknown>): Record<string, unknown> {
  return Object.fromEntries(
    ["sid", "user", ...FIELDS].filter((name) => textOf(session, name)).map((name) => [name, session[name]]),
  );
}

/** An event comes out the same however often and in whichever form it is sent, so the log keeps it once. */
export async function logSessionEvents(
  tx: Transaction,
  { sid, owner }: { sid: string; owner: string },
  events: readonly SessionEvent[],
): Promise<void> {
  const logged = events
    .filter(({ event }) => Object.hasOwn(LOGGED, event))
    .map((event) => ({
      ...LOGGED[event.event]!,
      ...loggedFields(event),
      sid,
      ei: event.ei,
      uid: textOf(event, "uid") || `${sid}-${event.ei}`,
      time: new Date(event.time),
      recorded_by: owner,
    }));
  if (logged.length > 0) await recordEvents(tx, { name: owner }, logged);
}

/** Sessions that are not recordings yet, under the same `session` rules. */
import type { SessionEvent } from "@/lib/recording/event";
import { FactFinder, type SessionFacts } from "@/lib/recording/facts";
import { heartbeatMs } from "@/lib/recording/upload-protocol";
import { can, requireMightBeAllowed } from "@/lib/server/auth/permissions";
import type { Context } from "@/lib/server/context";
import { sessionOf } from "@/lib/server/recordings/session-column";
import { storable } from "@/lib/server/store/bulk";
import type { Row } from "@/lib/server/store/store";
import { COMPLETE_JOB } from "./completer";
import { uploadTiming } from "./timing";

export interface LiveSession extends Pick<SessionFacts, "kind" | "user" | "target" | "labels" | "session"> {
  sid: string;
  startedAt: Date;
  /** `spooling`: its recorder keeps the events until the end. `closed`: it is becoming a recording. */
  state: "streaming" | "spooling" | "closed";
  /** Its recorder has missed two heartbeats. The completer takes over once the tracker lapses. */
  silent: boolean;
  outputBytes: number;
  /** Why it could not be made a recording so far. Its events are kept. */
  failure?: string;
}

function toLiveSession({ store }: Context, upload: Row.Upload): LiveSession {
  const { sid, startedAt, expiresAt, outputBytes, closed, lastIndex } = upload;
  const finder = new FactFinder();
  finder.add(sessionOf(upload) as SessionEvent);
  const { kind, user, target, labels, session } = finder.facts;
  const state = closed ? "closed" : lastIndex < 0 ? "spooling" : "streaming";
  const { trackerTtlMs } = uploadTiming(store);
  const silent = Date.now() - (expiresAt.getTime() - trackerTtlMs) > 2.5 * heartbeatMs(trackerTtlMs);
  return { sid, kind, user, target, labels, session, startedAt, state, silent, outputBytes };
}

function isAllowed({ actor }: Context, verb: string, upload: Row.Upload): boolean {
  return can(actor, verb, "session", { session: sessionOf(upload) });
}

/** The newest first. */
export async function listLiveSessions(context: Context): Promise<LiveSession[]> {
  const { db } = context.store;
  requireMightBeAllowed(context.actor, "list", "session");
  const rows = await db.upload.findMany({ orderBy: { startedAt: "desc" } });
  const failed = await db.job.findMany({ where: { type: COMPLETE_JOB.name, error: { not: null } } });
  return rows
    .filter((row) => isAllowed(context, "list", row))
    .map((row) => ({
      ...toLiveSession(context, row),
      failure: failed.find(({ key }) => key === row.sid)?.error ?? undefined,
    }));
}

/** Undefined as well for one that the actor may not read, and for one that is a recording by now. */
export async function findLiveSession(context: Context, given: string): Promise<LiveSession | undefined> {
  const { db } = context.store;
  requireMightBeAllowed(context.actor, "read", "session");
  const sid = storable(given);
  const row = await db.upload.findUnique({ where: { sid } });
  if (!row || !isAllowed(context, "read", row)) return undefined;
  return (await db.recording.count({ where: { sid, state: { not: "arriving" } } })) > 0
    ? undefined
    : toLiveSession(context, row);
}

/** A tracker says that a session is under way. Its recorder keeps it alive, with slices or by asking for it again. */
import { modeFor } from "@/lib/locks/mode";
import { eventToJson } from "@/lib/recording/event-json";
import { instantOf, textOf, type SessionEvent } from "@/lib/recording/event";
import { FactFinder } from "@/lib/recording/facts";
import { TICKET_PREFIX, type RecorderSettings, type Tracker } from "@/lib/recording/upload-protocol";
import { recordEvents } from "@/lib/server/audit/append";
import { EVENTS } from "@/lib/server/audit/event-types";
import { digest, newSecret } from "@/lib/server/auth/secrets";
import type { Actor, Context } from "@/lib/server/context";
import { ServiceError } from "@/lib/server/errors";
import { withKnownRoles } from "@/lib/server/locks/check";
import { lockFeed } from "@/lib/server/locks/feed";
import { lockedOut, locksOn, lockSubjectOf } from "@/lib/server/locks/in-force";
import { loadRecordingConfig } from "@/lib/server/recordings/config";
import { activePublicKeys, openKeyring } from "@/lib/server/recordings/keys/keyring";
import { SID } from "@/lib/server/recordings/store-recording";
import type { Row, Store } from "@/lib/server/store/store";
import { requireMayRecord, requireMightRecord } from "./rights";
import { loggedFields, logSessionEvents } from "./session-log";
import { trackerExpiry, uploadTiming } from "./timing";

export async function recorderSettings({ store, actor }: Context): Promise<RecorderSettings> {
  requireMightRecord(actor);
  const config = await loadRecordingConfig(store);
  const keys = config.encrypts && config.mode !== "off" ? activePublicKeys(await openKeyring(store, config)) : [];
  const feed = lockFeed(store);
  await feed.catchUp();
  // The first revision in the history is random, and stays for as long as the store does.
  const { revision } = await store.db.resourceVersion.findFirstOrThrow({ orderBy: { id: "asc" } });
  return {
    console_id: digest(revision).slice(0, 32),
    user: actor.name,
    mode: config.mode,
    locking_mode: modeFor(lockSubjectOf(actor).roles, feed.view.modes()),
    tracker_ttl_ms: uploadTiming(store).trackerTtlMs,
    public_keys: keys.map((key) => key.export({ type: "spki", format: "pem" }) as string),
  };
}

export function requireSessionId(sid: string): void {
  if (!SID.test(sid)) throw new ServiceError("invalid", "a session's id may hold only letters, digits, - and _");
}

export function sessionTaken(sid: string): ServiceError {
  return new ServiceError("already_exists", `the id ${sid} belongs to another session`);
}

/** The session that `first` opens, as rules see it. It is the actor's unless it says otherwise. */
export function sessionOpenedBy(actor: Actor, sid: string, first: SessionEvent): Record<string, unknown> {
  const finder = new FactFinder();
  finder.add({ ...first, sid, user: textOf(first, "user") || actor.name });
  return { user: actor.name, participants: [actor.name], ...finder.facts.session, sid };
}

/**
 * A stored recording may be sent again by its own user only while it lacks its end, as when the completer has closed
 * it too early. It is replaced only if what arrives holds all that it held.
 */
export async function createUpload(
  { store, actor }: Context,
  sid: string,
  first: SessionEvent,
  ticket?: string,
): Promise<Row.Upload> {
  const session = sessionOpenedBy(actor, sid, first);
  requireMayRecord(actor, session, [first]);
  return store.write(async ({ db }) => {
    const stored = await db.recording.findUnique({ where: { sid }, select: { user: true, damage: true } });
    if (stored && (stored.user !== session.user || !stored.damage.includes('"no-end"'))) throw sessionTaken(sid);
    const create = {
      sid,
      owner: actor.name,
      ticket: ticket && digest(ticket),
      session: eventToJson(session as SessionEvent),
      startedAt: new Date(instantOf(first.time) ?? Date.now()),
      expiresAt: trackerExpiry(store),
    };
    const upload = await db.upload.upsert({ where: { sid }, create, update: {} });
    if (upload.owner !== actor.name) throw sessionTaken(sid);
    return upload;
  });
}

async function rejectIfLocked({ store, actor }: Context, session: Record<string, unknown>): Promise<void> {
  const subject = {
    user: textOf(session, "user"),
    login: textOf(session, "login"),
    server_id: textOf(session, "server_id"),
  };
  // The sender's own roles were checked at the door, but not those of someone whose session it announces.
  const [lock] = await locksOn(store, subject.user === actor.name ? subject : await withKnownRoles(store, subject));
  if (!lock) return;
  const refusal = lockedOut(lock);
  await store.write((tx) =>
    recordEvents(tx, actor, [{ ...EVENTS.sessionRejected, ...loggedFields(session), reason: refusal.message }]),
  );
  throw refusal;
}

/** Opens the tracker of the session that `start` begins, unless a lock forbids it, or keeps the tracker alive. */
export async function trackSession(context: Context, sid: string, start: SessionEvent): Promise<Tracker> {
  const { store, actor } = context;
  requireMightRecord(actor);
  requireSessionId(sid);
  const where = { sid, owner: actor.name };
  const { count } = await store.write(({ db }) =>
    db.upload.updateMany({ where, data: { expiresAt: trackerExpiry(store) } }),
  );
  if (count > 0) return {};
  const session = sessionOpenedBy(actor, sid, start);
  requireMayRecord(actor, session, [start]);
  await rejectIfLocked(context, session);
  const ticket = newSecret(TICKET_PREFIX);
  const upload = await createUpload(context, sid, start, ticket);
  await store.write((tx) => logSessionEvents(tx, upload, [start]));
  return upload.ticket === digest(ticket) ? { ticket } : {};
}

/** A ticket does not keep its tracker alive, so it is good for one tracker's life at most after the last word by token. */
export async function uploadOfTicket(store: Store, sid: string, ticket: string): Promise<Row.Upload> {
  const where = { sid, ticket: digest(ticket), expiresAt: { gt: new Date() } };
  const upload = SID.test(sid) && (await store.db.upload.findFirst({ where }));
  if (upload) return upload;
  throw new ServiceError("unauthenticated", "this ticket is not for an upload that is under way");
}

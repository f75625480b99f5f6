import { setTimeout as sleep } from "node:timers/promises";
import { instantOf, isPrint, type EventBatches, type SessionEvent } from "@/lib/recording/event";
import { CLOSING } from "@/lib/recording/facts";
import { FIRST_RESERVED_INDEX } from "@/lib/recording/stream/reader";
import type { SliceReceipt } from "@/lib/recording/upload-protocol";
import type { Context } from "@/lib/server/context";
import { ServiceError } from "@/lib/server/errors";
import { logFault } from "@/lib/server/log";
import { sessionOf } from "@/lib/server/recordings/session-column";
import { openVault } from "@/lib/server/recordings/vault";
import type { Row, Store } from "@/lib/server/store/store";
import { closeUpload, completeNow } from "./completer";
import { requireMayRecord, requireMightRecord, requireOwnTerminal } from "./rights";
import { logSessionEvents } from "./session-log";
import { keepSlice } from "./slices";
import { trackerExpiry } from "./timing";
import { createUpload, requireSessionId, sessionTaken, uploadOfTicket } from "./tracker";

export const UPLOADS_TOPIC = "uploads";
/** How long the last slice's receipt waits for the recording to be stored. Its events are durable either way. */
const COMPLETION_WAIT_MS = 3000;
/** Leaves room within the largest recording that can be stored, even if it does not compress. */
const MAX_OUTPUT_BYTES = 6 * 2 ** 30;

export interface Slice {
  batches: EventBatches | SessionEvent[][];
  /** Whether the upload is complete with this slice. By default it is once its end event has arrived. */
  last?: boolean;
}

type Progress = Pick<Row.Upload, "lastIndex" | "prints" | "outputBytes" | "firstPrintMs" | "ended">;

function gap(expected: number, { ei }: SessionEvent): ServiceError {
  return new ServiceError("refused", `event ${expected} has to come before event ${ei}; send again from there`);
}

function ofAnotherSession({ ei }: SessionEvent): ServiceError {
  return new ServiceError("invalid", `event ${ei} is of another session`);
}

function userOf(upload: Row.Upload): string {
  return sessionOf(upload).user as string;
}

/** Drops repeats, refuses gaps, and counts the prints itself so that offsets can be relied on. */
function continueFrom(
  upload: Row.Upload,
  events: readonly SessionEvent[],
): { fresh: SessionEvent[]; progress: Progress } {
  let { lastIndex, prints, outputBytes, firstPrintMs, ended } = upload;
  const user = userOf(upload);
  const fresh: SessionEvent[] = [];
  for (const event of events) {
    if (event.ei <= lastIndex) continue;
    if (event.ei > lastIndex + 1 && event.ei < FIRST_RESERVED_INDEX) throw gap(lastIndex + 1, event);
    if (event.sid && event.sid !== upload.sid) throw ofAnotherSession(event);
    lastIndex = event.ei;
    ended ||= CLOSING.test(event.event);
    if (!isPrint(event)) {
      fresh.push({ ...event, sid: upload.sid, user: event.user || user });
      continue;
    }
    const timeMs = instantOf(event.time) ?? 0;
    firstPrintMs ??= timeMs;
    const ms = event.ms ?? Math.max(0, timeMs - firstPrintMs);
    fresh.push({ ...event, ms, ci: prints++, bytes: event.output.length, offset: outputBytes });
    outputBytes += event.output.length;
  }
  return { fresh, progress: { lastIndex, prints, outputBytes, firstPrintMs, ended } };
}

/** Returns the upload as it is once the events are durable. */
async function addEvents(
  store: Store,
  upload: Row.Upload,
  events: SessionEvent[],
  keepsAlive: boolean,
): Promise<Row.Upload> {
  const { sid } = upload;
  const { fresh, progress } = continueFrom(upload, events);
  if (fresh.length === 0) return upload;
  if (upload.closed && upload.ended) throw new ServiceError("refused", `the session ${sid} has ended`);
  if (upload.closed) throw new ServiceError("unavailable", `the upload of ${sid} is being completed; try again`);
  if (progress.outputBytes > MAX_OUTPUT_BYTES) throw new ServiceError("too_large", "a session may print 6 GiB at most");
  const vault = await openVault(store);
  const kept = await keepSlice(vault, sid, fresh);
  const added = await store.write(async (tx) => {
    const data = { ...progress, expiresAt: keepsAlive ? trackerExpiry(store) : undefined };
    const { count } = await tx.db.upload.updateMany({
      where: { sid, lastIndex: upload.lastIndex, closed: false },
      data,
    });
    if (count === 0) return false;
    await tx.db.uploadSlice.create({
      data: { sid, lastIndex: progress.lastIndex, endOffset: progress.outputBytes, ...kept },
    });
    await logSessionEvents(tx, upload, fresh);
    await tx.signal(UPLOADS_TOPIC);
    return true;
  });
  if (added) return { ...upload, ...progress };

  // Another request got there first, such as the one that this one repeats.
  if (kept.key) await vault.storage.delete(kept.key);
  const now = await store.db.upload.findUnique({ where: { sid } });
  if (now?.owner === upload.owner) return addEvents(store, now, events, keepsAlive);
  throw new ServiceError("unavailable", `the upload of ${sid} has just been completed; try again`);
}

async function conclude(
  store: Store,
  { sid, lastIndex, ended, closed }: Row.Upload,
  last = ended,
): Promise<SliceReceipt> {
  if (!last && !closed) return { last_index: lastIndex, state: "open" };
  await store.write((tx) => closeUpload(store, tx, sid));
  await Promise.race([completeNow(store, sid).catch(logFault), sleep(COMPLETION_WAIT_MS, undefined, { ref: false })]);
  return { last_index: lastIndex, state: (await store.db.upload.count({ where: { sid } })) > 0 ? "closed" : "stored" };
}

/** For a sender who never heard that its last slice had arrived. */
async function receiptOfStored(
  { store, actor }: Context,
  sid: string,
  events: SessionEvent[],
): Promise<SliceReceipt | undefined> {
  const stored = await store.db.recording.findFirst({
    where: { sid, state: { not: "arriving" } },
    omit: { layout: true },
  });
  if (!stored) return undefined;
  requireMayRecord(actor, sessionOf(stored), [{ ei: 0, event: "print", time: "", user: stored.user }]);
  const beyond = events.some(({ ei }) => ei >= stored.eventCount && ei < FIRST_RESERVED_INDEX);
  if (!stored.damage.includes('"no-end"') && beyond) throw sessionTaken(sid);
  // An unfinished one is opened again by its first event.
  const reopens = stored.damage.includes('"no-end"') && events[0]?.ei === 0;
  return beyond || reopens ? undefined : { last_index: stored.eventCount - 1, state: "stored" };
}

/** Adds events to a session, which the first of them opens. Sending any of them again changes nothing. */
export async function appendSlice(context: Context, sid: string, { batches, last }: Slice): Promise<SliceReceipt> {
  const { store, actor } = context;
  requireMightRecord(actor);
  requireSessionId(sid);
  let upload = await store.db.upload.findUnique({ where: { sid } });
  if (upload && upload.owner !== actor.name) throw sessionTaken(sid);
  let receipt: SliceReceipt | undefined;
  for await (const events of batches) {
    if (!upload) {
      receipt = await receiptOfStored(context, sid, events);
      if (receipt || !events[0]) continue;
      if (events[0].ei > 0) throw gap(0, events[0]);
      if (events[0].sid && events[0].sid !== sid) throw ofAnotherSession(events[0]);
      upload = await createUpload(context, sid, events[0]);
    }
    requireMayRecord(actor, sessionOf(upload), events);
    upload = await addEvents(store, upload, events, true);
  }
  if (upload) return conclude(store, upload, last);
  if (receipt) return receipt;
  throw new ServiceError("not_found", `the session ${sid} has no events yet`);
}

/**
 * A lock refuses its user's token, and the session that it cut is the one most worth having. So a recorder may finish
 * with the ticket of its tracker. `read` is not called for a wrong ticket.
 */
export async function appendByTicket(
  store: Store,
  sid: string,
  ticket: string,
  read: () => Promise<Slice>,
): Promise<SliceReceipt> {
  let upload = await uploadOfTicket(store, sid, ticket);
  const { batches, last } = await read();
  for await (const events of batches) {
    requireOwnTerminal(userOf(upload), events);
    upload = await addEvents(store, upload, events, false);
  }
  return conclude(store, upload, last);
}

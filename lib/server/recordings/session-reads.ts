/** Reads a session in pieces, in the same way while it is live and once it is a recording. */
import { setTimeout as sleep } from "node:timers/promises";
import { isPrint, type EventBatches, type SessionEvent } from "@/lib/recording/event";
import type { Context } from "@/lib/server/context";
import { isServiceError } from "@/lib/server/errors";
import { logWatching, watchRecording } from "./access";
import { readFrom, type Place } from "./resumed-reads";
import { refusingLostKey } from "./stored";
import { UPLOADS_TOPIC } from "./uploads/append";
import { EVENT_BYTES } from "./uploads/incoming";
import { findLiveSession } from "./uploads/live";
import { sliceEvents } from "./uploads/slices";
import { openVault } from "./vault";

export const MAX_READ_BYTES = 5 * 2 ** 20;
/** A signal may get lost, and a completion sends none. */
const POLL_MS = 1000;

interface Source {
  /** They may begin before the place asked for. */
  batches: EventBatches;
  live: boolean;
  /** Of a recording: the bytes of output before them. */
  offset?: number;
}

async function readSession<T>(
  context: Context,
  sid: string,
  format: string,
  from: Place,
  read: (source: Source) => Promise<T>,
): Promise<T> {
  const { store } = context;
  const live = await findLiveSession(context, sid);
  if (live) {
    await logWatching(context, live, format, { inPieces: true });
    try {
      return await read({ batches: sliceEvents(store, await openVault(store), sid, from), live: true });
    } catch (error) {
      // A slice goes when its upload is completed.
      if (!isServiceError(error, "not_found")) throw error;
    }
  }
  const row = await watchRecording(context, sid, format, { inPieces: true });
  return readFrom(store, row, from, refusingLostKey(row), (batches, offset) => read({ batches, live: false, offset }));
}

export interface EventPage {
  events: SessionEvent[];
  /** More is there to be read now. */
  more: boolean;
  /** More may come later. */
  live: boolean;
}

export interface EventQuery {
  after: number;
  limit: number;
  /** Whether the prints' output is wanted, and so counts toward the size of the page. */
  withOutput: boolean;
}

function readPage(context: Context, sid: string, { after, limit, withOutput }: EventQuery): Promise<EventPage> {
  return readSession(context, sid, "events", { after }, async ({ batches, live }) => {
    const events: SessionEvent[] = [];
    let bytes = 0;
    for await (const batch of batches) {
      for (const event of batch) {
        if (event.ei <= after) continue;
        bytes += EVENT_BYTES + (withOutput && isPrint(event) ? event.output.length : 0);
        // A legacy print can be larger than a page, and an empty page would keep its reader there for ever.
        const isFull = events.length >= limit || (events.length > 0 && bytes > MAX_READ_BYTES);
        if (isFull) return { events, more: true, live };
        // Output that is not wanted would keep all that was inflated with it in memory.
        events.push(withOutput || !isPrint(event) ? event : { ...event, output: undefined });
      }
    }
    return { events, more: false, live };
  });
}

/** The events after an index. Of a live session that has none yet, it may wait for some. */
export async function readSessionEvents(
  context: Context,
  sid: string,
  query: EventQuery,
  waiting?: { untilMs: number; signal: AbortSignal },
): Promise<EventPage> {
  for (;;) {
    const news = new AbortController();
    const stop = context.store.listen(UPLOADS_TOPIC, () => news.abort());
    try {
      const page = await readPage(context, sid, query);
      if (page.events.length > 0 || !page.live || !waiting || waiting.signal.aborted || Date.now() >= waiting.untilMs)
        return page;
      await sleep(Math.min(POLL_MS, waiting.untilMs - Date.now()), undefined, { signal: news.signal }).catch(() => {});
    } finally {
      stop();
    }
  }
}

/** The terminal's output from an offset. It is shorter than `length` only where the output ends, for now or for good. */
export function readSessionBytes(
  context: Context,
  sid: string,
  { offset, length }: { offset: number; length: number },
): Promise<Buffer> {
  const end = offset + Math.min(length, MAX_READ_BYTES);
  return readSession(context, sid, "bytes", { offset }, async ({ batches, live, offset: position = 0 }) => {
    const pieces: Uint8Array[] = [];
    for await (const batch of batches) {
      for (const print of batch.filter(isPrint)) {
        // Only an upload's offsets are sure: an imported recording may have lost prints.
        const start = live ? print.offset : position;
        position = start + print.output.length;
        if (position > offset) pieces.push(print.output.subarray(Math.max(0, offset - start), end - start));
        if (position >= end) return Buffer.concat(pieces);
      }
    }
    return Buffer.concat(pieces);
  });
}

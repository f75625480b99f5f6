/**
 * A recording can only be decoded from its start. So a read that stops short is left waiting for a while, and the
 * request for the next piece goes on with it.
 */
import type { ReportDamage } from "@/lib/recording/damage";
import { isPrint, type SessionEvent } from "@/lib/recording/event";
import { logFault } from "@/lib/server/log";
import { perStore } from "@/lib/server/store/per-store";
import type { Row, Store } from "@/lib/server/store/store";
import { storedEvents } from "./stored";

/** Each holds a file or a connection open, and a part of its recording in memory. */
const MOST_WAITING = 16;
const WAIT_MS = 30_000;

/** After the event of this index, or at this byte of the output. */
export interface Place {
  after?: number;
  offset?: number;
}

interface Reading {
  /** Differs for any other content, or the same stored anew. */
  copy: string;
  rest: AsyncGenerator<SessionEvent[]>;
  /** The last that was decoded, which the next piece may begin in. */
  batch: SessionEvent[];
  /** What came before `batch`: the highest index, and the bytes of output. */
  passed: Required<Place>;
}

const waitingIn = perStore("waitingReads", (store) => {
  const waiting = new Map<Reading, NodeJS.Timeout>();
  store.closing.addEventListener("abort", () => [...waiting.keys()].forEach((reading) => end(store, reading)));
  return waiting;
});

function take(store: Store, reading: Reading): void {
  clearTimeout(waitingIn(store).get(reading));
  waitingIn(store).delete(reading);
}

function end(store: Store, reading: Reading): void {
  take(store, reading);
  reading.rest.return(undefined).catch(logFault);
}

function leaveWaiting(store: Store, reading: Reading): void {
  const waiting = waitingIn(store);
  waiting.set(reading, setTimeout(() => end(store, reading), WAIT_MS).unref());
  if (waiting.size > MOST_WAITING) end(store, waiting.keys().next().value!);
}

function takeNearest(store: Store, copy: string, { after = Infinity, offset = Infinity }: Place): Reading | undefined {
  const [nearest] = [...waitingIn(store).keys()]
    .filter((each) => each.copy === copy && each.passed.after <= after && each.passed.offset <= offset)
    .sort((a, b) => b.passed.after - a.passed.after);
  if (nearest) take(store, nearest);
  return nearest;
}

async function* goOn(store: Store, reading: Reading): AsyncGenerator<SessionEvent[]> {
  for (;;) {
    let stopped = true;
    try {
      yield reading.batch;
      stopped = false;
    } finally {
      if (stopped) leaveWaiting(store, reading);
    }
    for (const event of reading.batch) {
      reading.passed.after = Math.max(reading.passed.after, event.ei);
      if (isPrint(event)) reading.passed.offset += event.output.length;
    }
    const next = await reading.rest.next();
    if (next.done) return;
    reading.batch = next.value;
  }
}

/** Hands `read` the events from `place` or from before it, and the bytes of output before those. Checks no permission. */
export async function readFrom<T>(
  store: Store,
  row: Row.Recording,
  place: Place,
  report: ReportDamage,
  read: (batches: AsyncGenerator<SessionEvent[]>, offset: number) => Promise<T>,
): Promise<T> {
  const copy = JSON.stringify([row.sid, row.digest, row.storedAt]);
  const resumed = takeNearest(store, copy, place);
  try {
    if (resumed) return await read(goOn(store, resumed), resumed.passed.offset);
  } catch {
    // The storage may have hung up during the wait. Any other failure comes again below.
  }
  const passed = { after: -Infinity, offset: 0 };
  return read(goOn(store, { copy, rest: storedEvents(store, row, report), batch: [], passed }), 0);
}

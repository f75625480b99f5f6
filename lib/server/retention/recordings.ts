import { EVENTS } from "@/lib/server/audit/event-types";
import { SYSTEM } from "@/lib/server/context";
import { eraseRecording } from "@/lib/server/recordings/remove";
import type { Reader, Row, Store } from "@/lib/server/store/store";
import { EARLIEST_REAL_MS } from "./period";

const ROWS_PER_QUERY = 500;
const select = { id: true, startedAt: true, durationMs: true, storedAt: true } as const;

type Expired = Pick<Row.Recording, keyof typeof select>;

function endOf({ startedAt, durationMs, storedAt }: Expired): number {
  return startedAt.getTime() < EARLIEST_REAL_MS ? storedAt.getTime() : startedAt.getTime() + durationMs;
}

/** Those that ended before a time, oldest first. One that is being stored or indexed waits for the next pass. */
export async function* recordingsBefore({ db }: Reader, beforeMs: number): AsyncGenerator<Expired> {
  let last: Expired | undefined;
  do {
    const where = {
      state: { in: ["ready", "failed"] },
      startedAt: { lt: new Date(beforeMs), gte: last?.startedAt },
      NOT: last && { startedAt: last.startedAt, id: { lte: last.id } },
    };
    const orderBy = [{ startedAt: "asc" }, { id: "asc" }] as const;
    const rows: Expired[] = await db.recording.findMany({ where, select, orderBy: [...orderBy], take: ROWS_PER_QUERY });
    yield* rows.filter((row) => endOf(row) < beforeMs);
    last = rows[ROWS_PER_QUERY - 1];
  } while (last);
}

/** Gives 1 for each that it removes. One that cannot be removed is thrown after the others are done. */
export async function* removeRecordingsBefore(store: Store, beforeMs: number): AsyncGenerator<number> {
  const failures: unknown[] = [];
  for await (const { id } of recordingsBefore(store, beforeMs)) {
    const event = { ...EVENTS.recordingRemoved, reason: "retention", older_than: new Date(beforeMs) };
    yield await eraseRecording(store, SYSTEM, id, event).then(Number, (error: unknown) => {
      failures[0] ??= error;
      return 0;
    });
  }
  if (failures.length > 0) throw failures[0];
}

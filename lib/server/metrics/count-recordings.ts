import type { Store } from "@/lib/server/store/store";

/** Reads every recording's row, so a large store does it off the request thread. */
export async function countRecordingsByState({ db }: Store, _: null): Promise<Record<string, number>> {
  const rows = await db.recording.groupBy({ by: ["state"], _count: true });
  return Object.fromEntries(rows.map(({ state, _count }) => [state, _count]));
}

import { OWN_AUTHOR } from "@/lib/server/context";
import { storeChanges } from "@/lib/server/resources/apply";
import { loadNamed } from "@/lib/server/resources/stored";
import { storeTime } from "@/lib/server/store/clock";
import type { Reader, Store } from "@/lib/server/store/store";
import { indexLocks } from "./lock-kind";

async function overdue({ db }: Reader, now: number): Promise<string[]> {
  const rows = await db.lockTarget.findMany({ where: { deleteAt: { lte: now } }, select: { lock: true } });
  return rows.map(({ lock }) => lock);
}

/** Deletes the locks whose `metadata.expires` has come. As in Teleport, the audit log does not hear of it. */
export async function sweepLocks(store: Store, now = Date.now()): Promise<void> {
  if ((await overdue(store, now)).length === 0) return;
  await store.write(async (tx) => {
    const stored = await loadNamed(tx, "lock", await overdue(tx, now));
    const changes = [...stored.values()].map((before) => ({ action: "deleted", before }) as const);
    await storeChanges(tx, changes, { by: OWN_AUTHOR, preset: false });
    await indexLocks(tx, changes);
  });
}

/** Only once the store's clock agrees, so that one replica whose own is ahead cannot end a lock for all of them. */
export async function sweepByBothClocks(store: Store): Promise<void> {
  if ((await overdue(store, Date.now())).length === 0) return;
  await sweepLocks(store, Math.min(Date.now(), await storeTime(store)));
}

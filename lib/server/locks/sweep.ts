import { storeChanges } from "@/lib/server/resources/apply";
import { loadNamed } from "@/lib/server/resources/stored";
import type { Reader, Store } from "@/lib/server/store/store";
import { indexLocks } from "./lock-kind";

async function overdue({ db }: Reader): Promise<string[]> {
  const rows = await db.lockTarget.findMany({ where: { deleteAt: { lte: Date.now() } }, select: { lock: true } });
  return rows.map(({ lock }) => lock);
}

/** Deletes the locks whose `metadata.expires` has come. As in Teleport, the audit log does not hear of it. */
export async function sweepLocks(store: Store): Promise<void> {
  if ((await overdue(store)).length === 0) return;
  await store.write(async (tx) => {
    const stored = await loadNamed(tx, "lock", await overdue(tx));
    const changes = [...stored.values()].map((before) => ({ action: "deleted", before }) as const);
    await storeChanges(tx, changes, { by: "gatehouse", preset: false });
    await indexLocks(tx, changes);
  });
}

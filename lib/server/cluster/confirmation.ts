import type { Reader } from "@/lib/server/store/store";
import { CONNECTION } from "./health";
import { clusterKind } from "./kinds";

export const PULL = { type: "cluster.pull", key: "all" };
/** A pull that is this late has no server to run it. */
const OVERDUE_MS = 60_000;

/** When the cluster last listed its locks, if it has stopped doing so. The start of 1970 if it never has. */
export async function locksUnconfirmedSince({ db }: Reader): Promise<Date | undefined> {
  const { label } = clusterKind("lock")!;
  const parts = await db.clusterPart.findMany({ where: { name: { in: [CONNECTION, label] } } });
  const overdue = await db.job.count({ where: { ...PULL, runAt: { lt: new Date(Date.now() - OVERDUE_MS) } } });
  if (!overdue && !parts.some(({ failing }) => failing)) return undefined;
  return parts.find(({ name }) => name === label)?.lastSuccessAt ?? new Date(0);
}

/** What a store or a backup holds. */
import { groupBy } from "@/lib/common/lists";
import { countOf } from "@/lib/resources/count";
import type { Reader } from "@/lib/server/store/store";

/** "2 accounts, 40 resources, 1 recording and 1,200 events", from the number of rows in each table. */
export function describeRows(rows: Record<string, number | undefined>): string {
  const nouns = { Account: "account", Resource: "resource", Recording: "recording", AuditEvent: "event" };
  const counts = Object.entries(nouns).map(([table, noun]) => countOf(rows[table] ?? 0, noun));
  return `${counts.slice(0, -1).join(", ")} and ${counts.at(-1)}`;
}

export function holdsSecrets(rows: Record<string, number | undefined>): boolean {
  return Boolean(rows.Secret || rows.RecordingKey);
}

/** Undefined for a console that is as it was made. */
export async function holdings({ db }: Reader): Promise<string | undefined> {
  const rows = {
    Account: await db.account.count(),
    Resource: await db.resource.count({ where: { preset: false } }),
    Recording: (await db.recording.count()) + (await db.upload.count()),
    AuditEvent: await db.auditEvent.count(),
  };
  return Object.values(rows).some(Boolean) ? describeRows({ ...rows, Resource: await db.resource.count() }) : undefined;
}

/** Each lock's name with its targets, and when it ends. */
export type LocksInForce = Map<string, number>;

export async function locksInForce({ db }: Reader): Promise<LocksInForce> {
  const rows = await db.lockTarget.findMany({ where: { endsAt: { gt: Date.now() } }, orderBy: { key: "asc" } });
  const locks = groupBy(rows, ({ lock }) => lock);
  return new Map(
    [...locks].map(([name, targets]) => [`${name} on ${targets.map(({ key }) => key).join(", ")}`, targets[0]!.endsAt]),
  );
}

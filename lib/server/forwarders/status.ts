import { decodeJson } from "@/lib/common/json";
import { DAY_MS } from "@/lib/common/time";
import { REPORT_EVERY_MS, type ForwarderReport } from "@/lib/forwarder/report";
import { requirePermission } from "@/lib/server/auth/permissions";
import type { Actor, Context } from "@/lib/server/context";
import { timeAt } from "@/lib/server/store/audit-position";
import { eventsAfter, lastSeq } from "@/lib/server/store/audit-search";
import type { Row, Store } from "@/lib/server/store/store";

const SILENT_AFTER_MS = 6 * REPORT_EVERY_MS;
const FORGOTTEN_AFTER_MS = 30 * DAY_MS;
const MOST_PER_USER = 50;

export interface ForwarderStatus {
  id: string;
  owner: string;
  state: "running" | "failing" | "stopped" | "silent";
  reportedAt: Date;
  report: ForwarderReport;
  /** Events that arrived after its position, whatever its filters will make of them. */
  waiting: number;
  /** The age of the next event to be delivered, if there is one. */
  lagMs: number | undefined;
}

export function requireMayForward(actor: Actor): void {
  requirePermission(actor, "list", "event");
}

/** A heartbeat and no change of anyone's, so it leaves no audit event, which would itself have to be forwarded. */
export async function saveReport({ store, actor }: Context, id: string, report: ForwarderReport): Promise<void> {
  requireMayForward(actor);
  const owner = actor.name;
  const data = { report: JSON.stringify(report), reportedAt: new Date() };
  await store.write(async ({ db }) => {
    const { count } = await db.forwarder.updateMany({ where: { owner, id }, data });
    if (count > 0) return;
    const oldest = await db.forwarder.findMany({
      where: { owner },
      orderBy: { reportedAt: "desc" },
      skip: MOST_PER_USER - 1,
    });
    await db.forwarder.deleteMany({ where: { owner, id: { in: oldest.map((row) => row.id) } } });
    await db.forwarder.create({ data: { owner, id, ...data } });
  });
}

const MOST_COUNTED = 10_000;

function stateOf({ running, problems }: ForwarderReport, reportedAt: Date): ForwarderStatus["state"] {
  if (!running) return "stopped";
  if (Date.now() - reportedAt.getTime() > SILENT_AFTER_MS) return "silent";
  return problems.length > 0 ? "failing" : "running";
}

/** Retention and a restore leave gaps in the numbers, so subtracting will do only for a backlog too long to count. */
async function eventsWaiting(store: Store, seq: number): Promise<number> {
  const counted = await store.db.auditEvent.count({ where: { seq: { gt: seq } }, take: MOST_COUNTED });
  if (counted < MOST_COUNTED) return counted;
  const { _sum } = await store.db.auditFacet.aggregate({ where: { field: "event" }, _sum: { count: true } });
  return Math.min((await lastSeq(store)) - seq, Math.max(counted, _sum.count ?? 0));
}

/** The lag is worked out here, so that it goes on growing when the forwarder is gone. */
async function statusOf(store: Store, { id, owner, reportedAt, ...row }: Row.Forwarder): Promise<ForwarderStatus> {
  const report = decodeJson(row.report) as ForwarderReport;
  const seq = Number(report.cursor.slice(1));
  const [next] = (await eventsAfter(store, seq, 1)).rows;
  const sinceMs = report.behind_since ? Date.parse(report.behind_since) : next && timeAt(next.position);
  return {
    id,
    owner,
    state: stateOf(report, reportedAt),
    reportedAt,
    report,
    waiting: await eventsWaiting(store, seq),
    lagMs: sinceMs === undefined ? undefined : Math.max(0, Date.now() - sinceMs),
  };
}

export async function listForwarders({ store, actor }: Context): Promise<ForwarderStatus[]> {
  requireMayForward(actor);
  const rows = await store.db.forwarder.findMany({
    where: { reportedAt: { gt: new Date(Date.now() - FORGOTTEN_AFTER_MS) } },
    orderBy: [{ owner: "asc" }, { id: "asc" }],
  });
  return Promise.all(rows.map((row) => statusOf(store, row)));
}

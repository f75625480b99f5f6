/** Figures that are read from the store at each scrape, and so are the same on every replica. None reads an event. */
import { statfs } from "node:fs/promises";
import { Gauge, Registry } from "prom-client";
import { loadParts } from "@/lib/server/cluster/health";
import { lockFeed } from "@/lib/server/locks/feed";
import { periodInForce, RETAINED, RETENTION_JOBS } from "@/lib/server/retention/period";
import { checkSecretKey } from "@/lib/server/secrets/check";
import { perStore } from "@/lib/server/store/per-store";
import type { Store } from "@/lib/server/store/store";
import { offThread } from "@/lib/server/threads/off-thread";
import { named } from "./instruments";

type NewGauge = (name: string, help: string, ...labelNames: string[]) => Gauge;

const FEW_RECORDINGS = 10_000;
const RECOUNT_MS = 5 * 60_000;
const RECORDING_STATES = ["arriving", "indexing", "ready", "failed"];

async function jobs({ db }: Store, gauge: NewGauge): Promise<void> {
  const now = new Date();
  const states = {
    // A lease that has lapsed is due again.
    due: { runAt: { lte: now } },
    running: { runAt: { gt: now }, lease: { not: null } },
    scheduled: { runAt: { gt: now }, lease: null, error: null },
    retrying: { runAt: { gt: now }, lease: null, error: { not: null } },
    given_up: { runAt: null },
  };
  const count = gauge("jobs", "Background jobs", "type", "state");
  const overdue = gauge("job_oldest_due_seconds", "How long the oldest job that is due has waited", "type");
  for (const [state, where] of Object.entries(states)) {
    for (const row of await db.job.groupBy({ by: ["type"], where, _count: true, _min: { runAt: true } })) {
      const { type } = row;
      // That is how retention rests once no server has it on.
      if (state === "due" && Object.values(RETENTION_JOBS).includes(type)) continue;
      count.set({ type, state }, row._count);
      overdue.inc({ type }, state === "due" ? (now.getTime() - row._min.runAt!.getTime()) / 1000 : 0);
    }
  }
}

async function locks(store: Store, gauge: NewGauge): Promise<void> {
  const feed = lockFeed(store);
  await feed.catchUp();
  gauge("locks_in_force", "Locks in force").set(feed.view.index.all().length);
}

async function events({ db }: Store, gauge: NewGauge): Promise<void> {
  const { _sum } = await db.auditFacet.aggregate({ where: { field: "event" }, _sum: { count: true } });
  gauge("events", "Events in the audit log").set(_sum.count ?? 0);
}

const lastCount = perStore("recordingCounts", (): { untilMs: number; counts: Record<string, number> } => ({
  untilMs: 0,
  counts: {},
}));

async function recordings(store: Store, gauge: NewGauge): Promise<void> {
  const last = lastCount(store);
  const light = !(await store.db.recording.findFirst({ skip: FEW_RECORDINGS, select: { id: true } }));
  if (light) last.counts = await offThread(store, "countRecordingsByState", null, { light });
  else if (Date.now() > last.untilMs) {
    last.untilMs = Date.now() + RECOUNT_MS;
    last.counts = await offThread(store, "countRecordingsByState", null);
  }
  const count = gauge("recordings", "Recordings", "state");
  for (const state of RECORDING_STATES) count.set({ state }, last.counts[state] ?? 0);
  gauge("recording_uploads", "Sessions that are being recorded").set(await store.db.upload.count());
}

async function cluster(store: Store, gauge: NewGauge): Promise<void> {
  const up = gauge("cluster_part_up", "Whether this part of the cluster link last worked", "part");
  const success = gauge("cluster_part_last_success_timestamp_seconds", "When it last worked", "part");
  for (const { name: part, failing, lastSuccessAt } of await loadParts(store)) {
    up.set({ part }, failing ? 0 : 1);
    if (lastSuccessAt) success.set({ part }, lastSuccessAt.getTime() / 1000);
  }
}

async function retention(store: Store, gauge: NewGauge): Promise<void> {
  const period = gauge("retention_period_seconds", "The period in force, or 0 for none", "kind");
  for (const kind of RETAINED) period.set({ kind }, ((await periodInForce(store, kind)) ?? 0) / 1000);
}

async function host(store: Store, gauge: NewGauge): Promise<void> {
  const fits = (await checkSecretKey(store)) === undefined;
  gauge("secret_key_ok", "Whether this server's key opens every stored secret").set(fits ? 1 : 0);
  const disk = await statfs(store.dataDir).catch(() => undefined);
  if (disk) gauge("data_dir_free_bytes", "Room on the data directory's disk").set(disk.bavail * disk.bsize);
}

export async function storedMetrics(store: Store): Promise<Registry> {
  const registry = new Registry();
  const gauge: NewGauge = (...given) => new Gauge(named(registry, ...given));
  for (const read of [jobs, locks, events, recordings, cluster, retention, host]) await read(store, gauge);
  return registry;
}

// What a row weighs on PostgreSQL, and what a pull costs. DATABASE_URL names an empty database.
import { randomUUID } from "node:crypto";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { storeLog } from "@/lib/server/audit/import";
import { SetAside } from "@/lib/server/audit/set-aside";
import { setLink } from "@/lib/server/cluster/link";
import { pull } from "@/lib/server/cluster/pull";
import { openConsoleStore } from "@/lib/server/open-console";
import { indexNow } from "@/lib/server/recordings/index-job";
import { readFileRange } from "@/lib/server/recordings/local-files";
import { storeRecording } from "@/lib/server/recordings/store-recording";
import { openVault } from "@/lib/server/recordings/vault";
import type { Store } from "@/lib/server/store/store";
import { writeAuditLog } from "./support/audit-log";
import { peakMemoryMb, report } from "./support/measure";
import { benchSid, writeShortSessions } from "./support/recordings";

const [NODES, EVENTS, RECORDINGS] = [10_000, 50_000, 200];

/** With indexes, after a rewrite that leaves no dead rows. */
async function weigh({ db }: Store, tables: string[], count: number, each: string): Promise<void> {
  for (const table of tables) {
    await db.$executeRawUnsafe(`VACUUM FULL "${table}"`);
    const [size] = await db.$queryRaw<{ all: number; indexes: number }[]>`
      SELECT pg_total_relation_size(oid)::float AS all, pg_indexes_size(oid)::float AS indexes
      FROM pg_class WHERE relname = ${table}`;
    report(`${table}, for each ${each}`, size!.all / count, "bytes");
    report("  of which indexes", size!.indexes / count, "bytes");
  }
}

/** A `tctl` that lists copies of a real cluster's node, and nothing else. */
function tctlWithNodes(folder: string): string {
  const [node] = JSON.parse(readFileSync("fixtures/cluster/get/nodes.json", "utf8")) as Record<string, object>[];
  const nodes = Array.from({ length: NODES }, (_, index) => ({
    ...node,
    metadata: { ...node!.metadata, name: randomUUID() },
    spec: { ...node!.spec, hostname: `db-${index}.example.com` },
  }));
  const [list, program] = [join(folder, "nodes.json"), join(folder, "tctl")];
  const text = JSON.stringify(nodes, null, 4);
  report("tctl's output, for each node", text.length / NODES, "bytes");
  writeFileSync(list, text);
  writeFileSync(program, `#!/bin/sh\nif [ "$2" = nodes ]; then cat '${list}'; else echo null; fi\n`, { mode: 0o755 });
  return program;
}

async function measureNodes(store: Store): Promise<void> {
  const tctl = { program: tctlWithNodes(store.dataDir) };
  await setLink(store, tctl);
  for (const label of ["first pull of 10,000 nodes", "a pull that finds no change"]) {
    const before = process.cpuUsage();
    const { kinds } = await pull(store, tctl);
    const { user, system } = process.cpuUsage(before);
    if (kinds.find(({ kind }) => kind === "node")?.count !== NODES) throw new Error("the nodes were not pulled");
    report(`${label}, processor time`, (user + system) / 1e6, "s");
  }
  report("  peak memory", peakMemoryMb(), "MB");
  await weigh(store, ["Resource", "ResourceVersion", "ClusterCopy"], NODES, "node");
}

async function measureEvents(store: Store): Promise<void> {
  const path = join(store.dataDir, "audit.log");
  writeAuditLog(path, EVENTS);
  await storeLog(store, readFileRange(path), new SetAside(store.dataDir));
  report("the log, for each event", readFileSync(path).length / EVENTS, "bytes");
  await weigh(store, ["AuditEvent"], await store.db.auditEvent.count(), "event");
}

async function measureRecordings(store: Store): Promise<void> {
  await writeShortSessions(store.dataDir, RECORDINGS);
  for (let number = 0; number < RECORDINGS; number++) {
    const name = `${benchSid(number)}.tar`;
    await storeRecording(store, { name, read: () => readFileRange(join(store.dataDir, name)) });
    await indexNow(store, benchSid(number));
  }
  const { _sum } = await store.db.recording.aggregate({ _sum: { outputBytes: true } });
  report("output, for each recording", _sum.outputBytes! / RECORDINGS, "bytes");
  await weigh(store, ["Recording", "RecordingText"], RECORDINGS, "recording");
  let stored = 0;
  for await (const { size } of (await openVault(store)).storage.list()) stored += size;
  report("blob storage, for each recording", stored / RECORDINGS, "bytes");
}

const databaseUrl = process.env.DATABASE_URL;
if (databaseUrl) {
  const dataDir = mkdtempSync(join(tmpdir(), "gatehouse-bench-"));
  const store = await openConsoleStore({ dataDir, databaseUrl });
  try {
    if (await store.db.auditEvent.count()) throw new Error("the database of DATABASE_URL is not empty");
    for (const measure of [measureEvents, measureNodes, measureRecordings]) await measure(store);
  } finally {
    await store.close();
    rmSync(dataDir, { recursive: true });
  }
} else console.log("  Skipped: it needs an empty PostgreSQL database as DATABASE_URL.");

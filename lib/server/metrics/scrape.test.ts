import { expect, test } from "vitest";
import { importLog } from "@/lib/server/audit/testing/logs";
import { reportFailure, reportSuccess } from "@/lib/server/cluster/health";
import { enqueueJob } from "@/lib/server/jobs/job";
import { addRecording } from "@/lib/server/recordings/testing/recordings";
import { retentionJobs } from "@/lib/server/retention/jobs";
import type { Store } from "@/lib/server/store/store";
import { describeOnEachEngine } from "@/lib/server/store/testing/stores";
import { importText, testContext } from "@/lib/server/testing/contexts";
import { scrape } from "./scrape";

async function figures(store: Store): Promise<Record<string, number>> {
  const samples = (await scrape(store)).text.matchAll(/^(?:gatehouse_)?([^#\n].*) (\S+)$/gm);
  return Object.fromEntries([...samples].map(([, name, value]) => [name, Number(value)]));
}

describeOnEachEngine((engine) => {
  test("a scrape tells what the store holds and what this process has done", async () => {
    const context = await testContext(engine);
    const { store } = context;
    const before = await figures(store);
    await importText(context, "kind: lock\nversion: v2\nmetadata: {name: one}\nspec: {target: {user: mallory}}");
    await importLog(context, [{ event: "exec" }, { event: "scp" }, { event: "scp" }]);
    await addRecording(context, "plain");
    await reportSuccess(store, "Roles");
    await reportFailure(store, "Audit log", "away");
    await retentionJobs(store, { events: 86_400_000 });
    await store.write(async (tx) => {
      for (const [key, seconds] of Object.entries({ a: -300, b: -10, c: 600 }))
        await enqueueJob(tx, { type: "work", key, runAt: new Date(Date.now() + seconds * 1000) });
      await tx.db.job.create({ data: { type: "work", key: "d", input: "null", error: "no" } });
    });

    const after = await figures(store);
    expect(after).toMatchObject({
      locks_in_force: 1,
      events: 3,
      events_appended_total: before.events_appended_total + 3,
      'recordings{state="ready"}': 1,
      'recordings{state="failed"}': 0,
      'jobs{type="work",state="due"}': 2,
      'jobs{type="work",state="scheduled"}': 1,
      'jobs{type="work",state="given_up"}': 1,
      'job_runs_total{type="recording.index",outcome="done"}':
        (before['job_runs_total{type="recording.index",outcome="done"}'] ?? 0) + 1,
      'cluster_part_up{part="Roles"}': 1,
      'cluster_part_up{part="Audit log"}': 0,
      'retention_period_seconds{kind="events"}': 86_400,
      'retention_period_seconds{kind="recordings"}': 0,
      secret_key_ok: 1,
    });
    expect(after['job_oldest_due_seconds{type="work"}']).toBeGreaterThanOrEqual(300);
    expect(after.store_write_wait_seconds_count).toBeGreaterThan(before.store_write_wait_seconds_count + 5);
    for (const name of ["process_resident_memory_bytes", "data_dir_free_bytes"]) expect(after[name]).toBeGreaterThan(0);
  });
});

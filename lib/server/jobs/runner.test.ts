import { expect, onTestFinished, test, vi } from "vitest";
import { StoreOutage } from "@/lib/server/store/outage";
import { describeOnEachEngine, temporaryLocation, temporaryStore } from "@/lib/server/store/testing/stores";
import { enqueueJob, JobError, type JobType } from "./job";
import { claimJobs, runClaimed } from "./lease";
import { runJobNow, startJobs } from "./runner";
import { Takeover } from "./takeover";

const jobType = (fields: Partial<JobType>): JobType => ({
  name: "test",
  concurrency: 2,
  timeoutMs: 60_000,
  maxAttempts: 3,
  run: async () => {},
  ...fields,
});
const enqueue = (store, ...keys) =>
  store.write(async (tx) => {
    for (const key of keys) await enqueueJob(tx, { type: "test", key, input: { key } });
  });
const until = (check) => vi.waitFor(check, { timeout: 20_000 });
const hang = () => new Promise<void>(() => {});

function start(store, type) {
  const runner = startJobs(store, [type], { pollMs: 20 });
  onTestFinished(runner.close);
  return runner;
}

describeOnEachEngine((engine) => {
  test("two replicas run each job once, and no more at a time than the limit", async () => {
    const location = await temporaryLocation(engine);
    const stores = [await temporaryStore(location), await temporaryStore(location)];
    const [done, waiting] = [[], []];
    const type = jobType({
      async run(_, { input }) {
        await new Promise((resolve) => waiting.push(resolve));
        return async () => void done.push(input.key);
      },
    });
    await enqueue(stores[0], ..."abcdef");
    for (const store of stores) start(store, type);
    for (let round = 0; round < 3; round++) {
      await until(() => expect(waiting).toHaveLength(2));
      expect(await claimJobs(stores[0], type, { leaseMs: 1000 })).toEqual([]);
      for (const release of waiting.splice(0)) release();
    }
    await until(async () => expect(await stores[0].db.job.count()).toBe(0));
    expect(done.sort()).toEqual([..."abcdef"]);
  });

  test("a job whose runner died is taken over, and the late result of the first is dropped", async () => {
    const store = await temporaryStore(engine);
    const committed = [];
    const type = jobType({
      run:
        async (_, { attempt }) =>
        async () =>
          void committed.push(attempt),
    });
    await enqueue(store, "a");
    const [lapsed] = await claimJobs(store, type, { leaseMs: 0 });
    await runJobNow(store, type, "a");
    await runClaimed(store, type, lapsed, { leaseMs: 1000 });
    expect(committed).toEqual([2]);
  });

  test("a lease that looks lapsed is left to its runner for a grace, which each renewal starts again", async () => {
    const store = await temporaryStore(engine);
    const type = jobType({ concurrency: 1 });
    const clock = vi.spyOn(performance, "now").mockReturnValue(0);
    onTestFinished(() => clock.mockRestore());
    const takeover = new Takeover(10_000);
    const claimAt = (ms) => (clock.mockReturnValue(ms), claimJobs(store, type, { leaseMs: 60_000, takeover }));
    await enqueue(store, "a");
    await claimJobs(store, type, { leaseMs: 0 });
    await enqueue(store, "b");

    expect(await claimAt(0), "it still takes up the one place").toEqual([]);
    const onSlowClock = { where: { key: "a" }, data: { runAt: new Date(Date.now() - 3_600_000) } };
    await store.write(({ db }) => db.job.updateMany(onSlowClock));
    expect(await claimAt(10_000)).toEqual([]);
    takeover.startOver();
    expect(await claimAt(20_000)).toEqual([]);
    expect(await claimAt(30_000)).toMatchObject([{ key: "a", attempts: 2 }]);
  });

  test("an outage costs a job neither an attempt nor its result", async () => {
    const store = await temporaryStore(engine);
    const commit = vi.fn().mockRejectedValueOnce(new StoreOutage("away"));
    const run = vi.fn().mockRejectedValueOnce(new StoreOutage("away")).mockResolvedValue(commit);
    await enqueue(store, "a");
    start(store, jobType({ run, maxAttempts: 1 }));
    await until(async () => expect(await store.db.job.count()).toBe(0));
    expect([run.mock.calls.length, commit.mock.calls.length]).toEqual([2, 2]);
  });

  test("shutting down does not wait for the end of an outage", async () => {
    const store = await temporaryStore(engine);
    const commit = vi.fn().mockRejectedValue(new StoreOutage("away"));
    await enqueue(store, "a");
    const runner = start(store, jobType({ run: async () => commit }));
    await until(() => expect(commit).toHaveBeenCalled());
    await runner.close();
    expect(await store.db.job.findMany()).toMatchObject([{ key: "a", error: null }]);
  });

  test("a job that keeps killing its runner is given up", async () => {
    const store = await temporaryStore(engine);
    const type = jobType({ giveUp: vi.fn() });
    await enqueue(store, "a");
    for (const taken of [1, 1, 1, 0]) expect(await claimJobs(store, type, { leaseMs: 0 })).toHaveLength(taken);
    expect(type.giveUp).toHaveBeenCalledOnce();
  });

  test("a failure is retried when it asks to be, and given up after the last attempt", async () => {
    const store = await temporaryStore(engine);
    const tomorrow = new Date(Date.now() + 86_400_000);
    const run = vi.fn((_, { key }) => Promise.reject(new JobError("busy", key === "patient" ? tomorrow : new Date())));
    await enqueue(store, "patient", "eager");
    start(store, jobType({ run }));
    await until(async () =>
      expect(await store.db.job.findMany({ orderBy: { key: "asc" } })).toMatchObject([
        { key: "eager", attempts: 3, runAt: null, error: "busy" },
        { key: "patient", attempts: 1, runAt: tomorrow, lease: null },
      ]),
    );
  });

  test("a job that hangs is told to stop, and frees its place", async () => {
    const store = await temporaryStore(engine);
    const type = jobType({ run: vi.fn(hang), timeoutMs: 10, maxAttempts: 1, giveUp: vi.fn() });
    await enqueue(store, "a");
    await runJobNow(store, type, "a");
    expect(type.run.mock.calls[0][2].aborted).toBe(true);
    expect(type.giveUp.mock.calls[0][2]).toBe("it took over 0.01 s");
  });

  test("shutting down hands a job back without costing it an attempt", async () => {
    const store = await temporaryStore(engine);
    const type = jobType({ run: vi.fn(hang) });
    await enqueue(store, "a");
    const runner = start(store, type);
    await until(() => expect(type.run).toHaveBeenCalled());
    await runner.close();
    expect(await claimJobs(store, type, { leaseMs: 1000 })).toMatchObject([{ attempts: 1 }]);
  });

  test("a job asked for again while it runs is run again, and only the second result counts", async () => {
    const store = await temporaryStore(engine);
    const committed = [];
    let runs = 0;
    const type = jobType({
      async run() {
        const run = ++runs;
        if (run === 1) await enqueue(store, "a");
        return async () => void committed.push(run);
      },
    });
    await enqueue(store, "a");
    await runJobNow(store, type, "a");
    expect(committed).toEqual([2]);
  });
});

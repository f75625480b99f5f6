import { expect, test, vi } from "vitest";
import { groupingWrites } from "./grouped-writes";
import { describeOnEachEngine, temporaryStore } from "./testing/stores";

const addJob = (store, key) =>
  store.write(async ({ db }) => (await db.job.create({ data: { type: "test", key, input: "" } })).key);

describeOnEachEngine((engine) => {
  test("writes that wait together share a transaction, and each gets its own result", async () => {
    const store = await temporaryStore(engine);
    const write = vi.spyOn(store, "write");
    const grouping = groupingWrites(store);
    expect(await Promise.all([..."abc"].map((key) => addJob(grouping, key)))).toEqual([..."abc"]);
    expect(write).toHaveBeenCalledOnce();
  });

  test("one that fails takes no other with it", async () => {
    const store = groupingWrites(await temporaryStore(engine));
    const results = await Promise.allSettled([..."aab"].map((key) => addJob(store, key)));
    expect(results.map(({ status }) => status)).toEqual(["fulfilled", "rejected", "fulfilled"]);
    expect(await store.db.job.count()).toBe(2);
  });
});

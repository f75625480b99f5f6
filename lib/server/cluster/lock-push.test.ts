import { expect, onTestFinished, test, vi } from "vitest";
import { startJobs } from "@/lib/server/jobs/runner";
import { deleteResource } from "@/lib/server/resources/save";
import { loadSampleLocks } from "@/lib/server/sample/locks";
import { describeOnEachEngine } from "@/lib/server/store/testing/stores";
import { importText } from "@/lib/server/testing/contexts";
import { clusterJobs } from "./jobs";
import { setLink } from "./link";
import { openPushes } from "./lock-state";
import { linkedConsole, lockOf } from "./testing/linked";
import { realCall } from "./testing/stand-in";

vi.setConfig({ testTimeout: 120_000 });

const DOWN = realCall("remote: nothing listens on the port");
const EXPIRED = {
  stdout: "",
  exit: 1,
  stderr: "[CLIENT]       Cannot connect to the auth server: remote error: tls: expired certificate.\n",
};

async function withLock(target: object = { user: "mallory" }, engine?) {
  const linked = await linkedConsole(engine, []);
  await importText(linked.context, JSON.stringify(lockOf("incident", target)));
  return linked;
}

describeOnEachEngine((engine) => {
  test("a lock is pending until it is read back, and its change and removal follow", async () => {
    const { context, cluster, push, stateOf } = await withLock(undefined, engine);
    expect(await stateOf("incident")).toMatchObject({ state: "pending" });
    await push();
    expect(await stateOf("incident")).toMatchObject({ state: "in force" });

    await importText(context, JSON.stringify(lockOf("incident", { user: "bob" })));
    expect(await stateOf("incident")).toMatchObject({ state: "pending" });
    await push();
    expect(cluster.get("lock", "incident").spec.target).toEqual({ user: "bob" });

    await deleteResource(context, "lock", "incident");
    expect(await openPushes(context)).toMatchObject([{ name: "incident", removal: true, state: "pending" }]);
    await push();
    expect([cluster.list("lock"), await openPushes(context)]).toEqual([[], []]);
  });
});

test("a target that the cluster drops fails the lock, and a pull leaves it whole", async () => {
  const { push, pull, stateOf, stored } = await withLock({ user: "mallory", device: "laptop" });
  await push();
  await pull();
  expect(await stateOf("incident")).toMatchObject({
    state: "failed",
    reason: expect.stringContaining("dropped the target device"),
  });
  expect(await stored("lock", "incident")).toMatchObject({ spec: { target: { device: "laptop" } } });
});

test("an old cluster locks a server as a node, which does not count as all of the lock", async () => {
  const { cluster, push, pull, stateOf } = await withLock({ server_id: "82f3d203" });
  await pull();
  await push();
  expect(cluster.get("lock", "incident").spec.target).toEqual({ node: "82f3d203" });
  expect(await stateOf("incident")).toMatchObject({ state: "failed", reason: expect.stringContaining("only node") });
});

test.each([
  ["an unreachable cluster", { faults: { "": DOWN } }, "pending", "connection refused"],
  ["an expired identity", { faults: { "": EXPIRED } }, "pending", "expired certificate"],
  ["a hang", { faults: { "": "hang" } }, "pending", "did not answer within 0.2 s"],
  ["a refusal", { denied: ["lock"] }, "failed", 'access denied to perform action "create"'],
  [
    "a success that stored nothing",
    { faults: { create: { stdout: "", stderr: "", exit: 0 } } },
    "failed",
    "has no lock",
  ],
])("after %s the lock says why, and arrives once that is over", async (name, settings, state, reason) => {
  const { cluster, push, stateOf } = await withLock();
  cluster.configure(settings);
  await push(name === "a hang" ? 200 : undefined);
  expect(await stateOf("incident")).toMatchObject({ state, reason: expect.stringContaining(reason) });
  cluster.configure({});
  await push();
  expect(await stateOf("incident")).toMatchObject({ state: "in force" });
});

test("pushes that were under way at shutdown go out after a restart", async () => {
  const { store, tctl, cluster, stateOf } = await withLock();
  cluster.configure({ faults: { "": "hang" } });
  const first = startJobs(store, await clusterJobs(store, tctl));
  await expect.poll(() => cluster.calls().flat(), { timeout: 60_000 }).toContain("create");
  await first.close();
  cluster.configure({});
  const second = startJobs(store, await clusterJobs(store, tctl));
  onTestFinished(() => second.close());
  await expect.poll(() => stateOf("incident"), { timeout: 60_000 }).toMatchObject({ state: "in force" });
});

test("a pull does not bring back a lock whose removal waits", async () => {
  const { context, push, pull, stored } = await withLock();
  await push();
  await deleteResource(context, "lock", "incident");
  await pull();
  expect(await stored("lock", "incident")).toBeUndefined();
});

test("of the locks from before the link, samples and a cluster's exports are not sent", async () => {
  const { context, store, tctl, cluster, push, pull, stateOf } = await linkedConsole(undefined, []);
  await setLink(store, undefined);
  const exported = { ...lockOf("old", { user: "bob" }), metadata: { name: "old", id: 7 } };
  await importText(context, JSON.stringify([lockOf("own", { user: "mallory" }), exported]));
  expect(await store.db.job.count()).toBe(0);
  await setLink(store, tctl);
  await loadSampleLocks(context);
  await push();
  await pull();
  await push();
  expect(cluster.list("lock").map(({ metadata }) => metadata.name)).toEqual(["own"]);
  for (const name of ["old", "sample-lost-laptop"]) expect(await stateOf(name)).toMatchObject({ state: "not sent" });
});

const cached = (...locks: object[]) => ({ stdout: JSON.stringify(locks), stderr: "", exit: 0, once: true });

test("a cache that lags fails neither a change nor a removal", async () => {
  const { context, cluster, push, stateOf } = await withLock();
  await push();
  const faults = { "get lock/": cached(cluster.get("lock", "incident")) };
  cluster.configure({ faults });
  await importText(context, JSON.stringify(lockOf("incident", { user: "bob" })));
  await push();
  expect(await stateOf("incident")).toMatchObject({ state: "in force" });

  cluster.configure({ faults });
  await deleteResource(context, "lock", "incident");
  await push();
  expect(await openPushes(context)).toEqual([]);
});

test("a list that lags does not delete a lock that was just pushed", async () => {
  const { cluster, push, pull, stored, stateOf } = await withLock();
  await push();
  cluster.configure({ faults: { "get locks": cached() } });
  await pull();
  expect(await stored("lock", "incident")).toBeDefined();
  expect(await stateOf("incident")).toMatchObject({ state: "in force" });
});

test("a removal stays queued when what is not found is something else", async () => {
  const { context, cluster, push } = await withLock();
  await push();
  await deleteResource(context, "lock", "incident");
  cluster.configure({ faults: { "": realCall("get a missing role") } });
  await push();
  expect(await openPushes(context)).toMatchObject([{ name: "incident", removal: true, state: "failed" }]);
});

test("a lock that is named after a root cluster can be removed", async () => {
  const { context, cluster, push } = await linkedConsole(undefined, []);
  await importText(context, JSON.stringify(lockOf("root/incident", { user: "bob" })));
  await push();
  expect(cluster.list("lock")).toHaveLength(1);
  await deleteResource(context, "lock", "root/incident");
  await push();
  expect([cluster.list("lock"), await openPushes(context)]).toEqual([[], []]);
});

test("a removal that ends during a pull is not undone by the earlier list", async () => {
  const { context, cluster, push, pull, stored } = await withLock();
  // Its first push has arrived, but was overtaken before it was noted.
  cluster.put(lockOf("incident", { user: "mallory" }));
  await deleteResource(context, "lock", "incident");
  cluster.configure({ faults: { "get users": "wait" } });
  const pulling = pull();
  await expect.poll(() => cluster.calls().flat(), { timeout: 60_000 }).toContain("users");
  await push();
  cluster.configure({});
  await pulling;
  expect(await stored("lock", "incident")).toBeUndefined();
});

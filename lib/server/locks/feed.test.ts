import { expect, onTestFinished, test, vi } from "vitest";
import { inMs, lockOn, namesOf } from "@/lib/locks/testing/locks";
import type { Context } from "@/lib/server/context";
import { updateAuthPreference } from "@/lib/server/resources/auth-preference";
import { allResources } from "@/lib/server/resources/queries";
import { deleteResource } from "@/lib/server/resources/save";
import { describeOnEachEngine, temporaryLocation } from "@/lib/server/store/testing/stores";
import { importText, testContext } from "@/lib/server/testing/contexts";
import { lockFeed, onLocked } from "./feed";
import { putLocks } from "./testing/stored-locks";

const PATIENCE = { timeout: 20_000 };

async function follow({ store }: Context) {
  const feed = lockFeed(store);
  await feed.catchUp();
  const heard: string[] = [];
  feed.subscribe((changes) => {
    for (const each of changes)
      heard.push([each.type, each.lock?.metadata.name, each.reason].filter(Boolean).join(" "));
  });
  return { feed, heard };
}

describeOnEachEngine((engine) => {
  test("another process's changes arrive in order", async () => {
    const location = await temporaryLocation(engine);
    const [server, other] = [await testContext(location), await testContext(location)];
    const { heard } = await follow(server);
    await putLocks(other, lockOn("a", { user: "bob" }), lockOn("over", { user: "bob" }, { expires: inMs(-1) }));
    await putLocks(other, lockOn("a", { user: "bob" }, { expires: inMs(-1) }), lockOn("b", { role: "dev" }));
    await deleteResource(other, "lock", "b");
    await expect.poll(() => heard, PATIENCE).toEqual(["put a", "delete a expired", "put b", "delete b removed"]);
  });

  test("the modes follow the cluster's preference and the roles", async () => {
    const host = await testContext(engine);
    const { feed } = await follow(host);
    await updateAuthPreference(host, { locking_mode: "strict" });
    await importText(host, "{kind: role, version: v7, metadata: {name: ci}, spec: {options: {lock: best_effort}}}");
    await feed.catchUp();
    expect(feed.view.modes()).toEqual({ cluster: "strict", roles: { ci: "best_effort" } });
    await deleteResource(host, "role", "ci");
    await deleteResource(host, "cap", "cluster-auth-preference");
    await feed.catchUp();
    expect(feed.view.modes()).toEqual({ cluster: "best_effort", roles: {} });
  });
});

test("a lock that runs out is announced, and one whose record runs out is deleted", async () => {
  const host = await testContext();
  const expires = inMs(3_600_000);
  const shortLived = { ...lockOn("b", { user: "bob" }), metadata: { name: "b", expires } };
  await putLocks(host, lockOn("a", { user: "bob" }, { expires }), shortLived);
  const { feed, heard } = await follow(host);

  vi.useFakeTimers({ toFake: ["Date"], now: new Date(expires) });
  onTestFinished(() => void vi.useRealTimers());
  await expect.poll(async () => (await allResources(host, "lock")).length, PATIENCE).toBe(1);
  await feed.catchUp();
  expect(heard).toContain("delete a expired");
  expect(feed.view.index.all()).toEqual([]);

  vi.useRealTimers();
  await feed.catchUp();
  expect(namesOf(feed.view.index.all()), "when the clock is set back").toEqual(["a"]);
});

test("onLocked reports a lock that was there first, and one that comes later", async () => {
  const host = await testContext();
  await putLocks(host, lockOn("a", { login: "root" }));
  const waitFor = (login: string) => new Promise((resolve) => onLocked(host.store, { login }, resolve));
  expect(await waitFor("root")).toMatchObject({ code: "locked" });
  const later = waitFor("deploy");
  await putLocks(host, lockOn("b", { login: "deploy" }));
  expect(await later).toMatchObject({ message: 'lock targeting Login:"deploy" is in force' });
});

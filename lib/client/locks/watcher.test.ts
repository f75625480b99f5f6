import { expect, onTestFinished, test, vi } from "vitest";
import { STALE_MESSAGE } from "@/lib/locks/message";
import { inMs, lockOn, namesOf } from "@/lib/locks/testing/locks";
import { signToken } from "@/lib/server/auth/tokens";
import { putLocks } from "@/lib/server/locks/testing/stored-locks";
import { updateAuthPreference } from "@/lib/server/resources/auth-preference";
import { deleteResource } from "@/lib/server/resources/save";
import { importText, testContext } from "@/lib/server/testing/contexts";
import { watchLocks, type WatcherOptions } from "./index";
import { consoleBehindNetwork } from "./testing/console";

const PATIENCE = { timeout: 30_000 };
const STALE = { allowed: false, reason: "stale", message: STALE_MESSAGE };
const RESOURCES = `
{kind: role, version: v7, metadata: {name: tight}, spec: {options: {lock: strict}}}
---
{kind: role, version: v7, metadata: {name: loose}, spec: {options: {lock: best_effort}}}
---
kind: role
version: v7
metadata: {name: some-locks}
spec: {allow: {rules: [{resources: [lock], verbs: [list, read], where: 'equals(resource.metadata.name, "a")'}]}}
---
{kind: user, metadata: {name: gateway}, spec: {roles: [editor]}}
---
{kind: user, metadata: {name: bob}, spec: {roles: [tight]}}
---
{kind: user, metadata: {name: partial}, spec: {roles: [some-locks]}}`;

async function prepare() {
  const host = await testContext();
  await importText(host, RESOURCES);
  const network = await consoleBehindNetwork(host.store);
  async function watch(options: Partial<WatcherOptions> = {}, user = "gateway") {
    const { secret } = await signToken(host, { user, ttlMs: 3_600_000 });
    const heard: string[] = [];
    const onChange = ({ type, lock }) => heard.push(`${type} ${lock.metadata.name}`);
    const watcher = watchLocks({ addr: network.addr, token: `${secret}\n`, onChange, ...options });
    onTestFinished(() => watcher.close());
    const reaches = (status: string) => expect.poll(() => watcher.status, PATIENCE).toBe(status);
    return { watcher, heard, reaches };
  }
  return { host, network, watch };
}

test("it starts with the locks in force, and hears of each change", async () => {
  const { host, watch } = await prepare();
  await putLocks(host, lockOn("a", { user: "eve" }), lockOn("over", { user: "dan" }, { expires: inMs(-1) }));
  const { watcher, heard } = await watch();
  await watcher.ready;
  expect(namesOf(watcher.locks())).toEqual(["a"]);

  const cut = new Promise((resolve) => watcher.guard({ user: "dan", login: "root" }, resolve));
  await putLocks(host, lockOn("b", { login: "root" }, { message: "Freeze" }));
  expect(await cut).toMatchObject({ reason: "locked", message: 'lock targeting Login:"root" is in force: Freeze' });
  await deleteResource(host, "lock", "b");
  await expect.poll(() => heard, PATIENCE).toEqual(["put a", "put b", "delete b"]);
  expect(watcher.check({ user: "dan", login: "root" })).toEqual({ allowed: true });
});

test.each([
  ["best_effort", "cut", { allowed: true }],
  ["strict", "cut", STALE],
  ["strict", "silent", STALE],
] as const)("a %s cluster whose connection is %s", async (mode, fault, withoutRoles) => {
  const { host, network, watch } = await prepare();
  await updateAuthPreference(host, { locking_mode: mode });
  await putLocks(host, lockOn("a", { user: "eve" }), lockOn("b", { user: "dan" }));
  const { watcher, heard, reaches } = await watch({ staleAfterMs: 50, silentAfterMs: 1500 });
  await reaches("connected");
  const cut = new Promise((resolve) => watcher.guard({ roles: ["tight"] }, resolve));

  network.set(fault);
  await reaches("stale");
  expect(await cut).toEqual(STALE);
  expect(watcher.check({ user: "alice" })).toEqual(withoutRoles);
  expect(watcher.check({ user: "alice", roles: ["loose"] })).toEqual({ allowed: true });
  expect(watcher.check({ user: "alice", roles: ["loose", "tight"] })).toEqual(STALE);
  expect(watcher.check({ user: "eve", roles: ["loose"] })).toMatchObject({ reason: "locked" });

  await putLocks(host, lockOn("c", { user: "alice" }));
  await deleteResource(host, "lock", "a");
  network.set("up");
  await expect.poll(() => heard, PATIENCE).toEqual(["put a", "put b", "put c", "delete a"]);
  await expect.poll(() => watcher.check({ user: "eve", roles: ["tight"] }), PATIENCE).toEqual({ allowed: true });
});

test("a short outage refuses nobody, and a lock still ends during it", async () => {
  const { host, network, watch } = await prepare();
  await putLocks(host, lockOn("a", { user: "eve" }, { expires: inMs(3_600_000) }));
  const { watcher, reaches } = await watch();
  await watcher.ready;
  network.set("cut");
  await reaches("reconnecting");
  expect(watcher.check({ user: "eve", roles: ["tight"] })).toMatchObject({ reason: "locked" });
  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 7_200_000 });
  onTestFinished(() => void vi.useRealTimers());
  expect(watcher.check({ user: "eve", roles: ["tight"] })).toEqual({ allowed: true });
});

test("a watcher that has never seen the locks refuses, unless it is told otherwise", async () => {
  const { network, watch } = await prepare();
  network.set("cut");
  const [careful, lenient] = [await watch(), await watch({ initialMode: "best_effort" })];
  await expect(careful.watcher.ready).rejects.toMatchObject({ code: "unreachable" });
  expect([careful, lenient].map(({ watcher }) => watcher.check({ user: "a" }))).toEqual([STALE, { allowed: true }]);
  network.set("up");
  await careful.reaches("connected");
});

test.each(["bob", "partial"])("%s, who may not see every lock, gets no view that would miss one", async (user) => {
  const { watcher } = await (await prepare()).watch({}, user);
  await expect(watcher.ready).rejects.toThrow('access denied to perform action "list" on "lock"');
});

test("a watcher of its own session needs no rights, and hears of nothing else", async () => {
  const { host, watch } = await prepare();
  const { watcher, heard } = await watch({ self: { login: "root" } }, "bob");
  await watcher.ready;
  await putLocks(host, lockOn("other", { user: "eve" }), lockOn("a", { login: "root" }));
  await putLocks(host, lockOn("a", { login: "deploy" }));
  await expect.poll(() => heard, PATIENCE).toEqual(["put a", "delete a"]);

  await putLocks(host, lockOn("b", { role: "tight" }));
  const message = 'lock targeting Role:"tight" is in force';
  await expect.poll(() => watcher.check(), PATIENCE).toMatchObject({ reason: "locked", message });
  await deleteResource(host, "lock", "b");
  await expect.poll(() => watcher.check(), PATIENCE).toEqual({ allowed: true });
});

test("a subject with a misspelt field is an error, and not an allowance", async () => {
  const { watcher } = await (await prepare()).watch();
  expect(() => watcher.check({ username: "eve" })).toThrow('no field "username"');
  expect(() => watcher.check({ user: 7 })).toThrow("must be a string");
});

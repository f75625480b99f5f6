import { expect, onTestFinished, test, vi } from "vitest";
import { inMs, lockOn, namesOf } from "@/lib/locks/testing/locks";
import { authenticate, reauthenticate } from "@/lib/server/auth/authenticate";
import { signIn } from "@/lib/server/auth/sessions";
import { signToken } from "@/lib/server/auth/tokens";
import { resourceHistory, restoreVersion } from "@/lib/server/resources/history";
import { allResources } from "@/lib/server/resources/queries";
import { deleteResource } from "@/lib/server/resources/save";
import { describeOnEachEngine, temporaryLocation } from "@/lib/server/store/testing/stores";
import { contextWithRules, loggedEvents, PASSWORD, signedInAs, testContext } from "@/lib/server/testing/contexts";
import { locksOn } from "./in-force";
import { sweepLocks } from "./sweep";
import { putLocks } from "./testing/stored-locks";

function moveClockTo(time: string, offsetMs = 0): void {
  vi.useFakeTimers({ toFake: ["Date"], now: Date.parse(time) + offsetMs });
  onTestFinished(() => void vi.useRealTimers());
}

describeOnEachEngine((engine) => {
  test.each([
    [{ user: "bob" }, 'User:"bob"'],
    [{ role: "auditor" }, 'Role:"auditor"'],
  ])("a lock on %j by another process refuses the next sign-in, request and token", async (target, named) => {
    const location = await temporaryLocation(engine);
    const [server, commandLine] = [await testContext(location), await testContext(location)];
    const bob = await signedInAs(server, "bob", ["access", "auditor"]);
    const { secret } = await signToken(server, { user: "bob", ttlMs: 3_600_000 });
    const ways = [
      () => reauthenticate(bob),
      () => authenticate(server.store, { kind: "token", secret }),
      () => signIn(server.store, { name: "bob", password: PASSWORD }, {}),
      () => signToken(server, { user: "bob", ttlMs: 1000 }),
    ];

    await putLocks(commandLine, lockOn("a", target, { message: "Call us." }));
    const message = `lock targeting ${named} is in force: Call us.`;
    for (const way of ways) await expect(way()).rejects.toMatchObject({ code: "locked", status: 403, message });
    expect((await loggedEvents(server)).at(-1)).toMatchObject({ code: "T1000W", user: "bob", error: message });

    await deleteResource(commandLine, "locks", "a");
    for (const way of ways) await expect(way()).resolves.toBeDefined();
  });

  test("a lock is over at the instant that it expires, and stays listed", async () => {
    const host = await testContext(engine);
    const expires = inMs(60_000);
    await putLocks(host, lockOn("a", { user: "bob" }, { expires }));
    moveClockTo(expires, -1);
    expect(await locksOn(host.store, { user: "bob" })).toHaveLength(1);
    moveClockTo(expires);
    expect(await locksOn(host.store, { user: "bob" })).toEqual([]);
    await sweepLocks(host.store);
    expect(await allResources(host, "lock")).toHaveLength(1);
  });

  test("metadata.expires ends the lock and deletes it without an event", async () => {
    const host = await testContext(engine);
    const expires = inMs(60_000);
    await putLocks(host, { ...lockOn("a", { user: "bob" }), metadata: { name: "a", expires } });
    moveClockTo(expires);
    expect(await locksOn(host.store, { user: "bob" })).toEqual([]);
    await sweepLocks(host.store);
    expect(await allResources(host, "lock")).toEqual([]);
    expect((await loggedEvents(host)).map(({ event }) => event)).toEqual(["lock.created"]);
  });

  test("an overwrite moves the lock, and a restore from history moves it back", async () => {
    const host = await testContext(engine);
    const lockedUsers = async () => [
      namesOf(await locksOn(host.store, { user: "bob" })),
      namesOf(await locksOn(host.store, { user: "eve" })),
    ];
    await putLocks(host, lockOn("a", { user: "bob" }));
    await putLocks(host, lockOn("a", { user: "eve" }));
    expect(await lockedUsers()).toEqual([[], ["a"]]);
    await deleteResource(host, "lock", "a");
    const oldest = (await resourceHistory(host, "lock", "a")).at(-1)!;
    await restoreVersion(host, "lock", "a", oldest.id, { revision: null });
    expect(await lockedUsers()).toEqual([["a"], []]);
  });

  test("values that a database cannot hold as they are still match exactly", async () => {
    const host = await testContext(engine);
    await putLocks(host, lockOn("nul", { user: "a\0b" }), lockOn("long", { user: "界".repeat(512) }));
    expect(namesOf(await locksOn(host.store, { user: ["a\0b", "界".repeat(512)] }))).toEqual(["long", "nul"]);
    expect(await locksOn(host.store, { user: "a\ufffdb" })).toEqual([]);
  });
});

test("a wrong password learns nothing of a lock", async () => {
  const host = await testContext();
  await signedInAs(host, "bob", ["access"]);
  await putLocks(host, lockOn("a", { user: "bob" }));
  await expect(signIn(host.store, { name: "bob", password: "wrong" }, {})).rejects.toThrow("invalid username");
});

test("a write that was let in before the lock does not land after it", async () => {
  const host = await testContext();
  const bob = await signedInAs(host, "bob", ["editor"]);
  await putLocks(host, lockOn("a", { user: "bob" }));
  await expect(deleteResource(bob, "lock", "a")).rejects.toMatchObject({ code: "locked" });
});

test.each([
  ["create", "update"],
  ["update", "create"],
])("writing a lock with only %s is refused for lack of %s", async (held, lacking) => {
  const context = contextWithRules(await testContext(), [{ resources: ["lock"], verbs: [held] }]);
  await expect(putLocks(context, lockOn("a", { user: "bob" }))).rejects.toThrow(
    `access denied to perform action "${lacking}" on "lock"`,
  );
});

test("the audit events are Teleport's, and an overwrite counts as a creation", async () => {
  const host = await testContext();
  const [target, expires, user] = [{ user: "bob" }, "2036-01-01T00:00:00Z", host.actor.name];
  await putLocks(host, lockOn("a", target));
  await putLocks(host, lockOn("a", target, { expires }));
  await deleteResource(host, "lock", "a");
  const created = { event: "lock.created", code: "TLK00I", name: "a", user, updated_by: user, target };
  expect(await loggedEvents(host)).toMatchObject([
    { ...created, expires: "0001-01-01T00:00:00Z" },
    { ...created, expires },
    { event: "lock.deleted", code: "TLK01I", name: "a", user, lock: { target } },
  ]);
});

import { expect, test } from "vitest";
import { inMs, lockOn, namesOf } from "@/lib/locks/testing/locks";
import type { Context } from "@/lib/server/context";
import { contextWithRules, importText, testContext } from "@/lib/server/testing/contexts";
import { checkLocks } from "./check";
import { findLock, holdsOn, listLocks } from "./list";
import { createConfirmedLocks, createLocks, expireLock, extendLock } from "./manage";
import { putLocks } from "./testing/stored-locks";

const EVERY_VERB = [{ resources: ["lock"], verbs: ["*"] }];
const BOB = "{kind: user, metadata: {name: bob}, spec: {roles: [access]}}";

async function versionOf(context: Context, name: string) {
  return { name, revision: (await findLock(context, name))!.stored.revision };
}

test("several locks are made together or not at all", async () => {
  const host = await testContext();
  await expect(createLocks(host, { targets: [{ user: "a" }, {}] })).rejects.toMatchObject({ code: "invalid" });
  await createLocks(host, { targets: [{ user: "a" }, { role: "b" }] });
  expect((await listLocks(host)).inForce).toHaveLength(2);
});

test.each([{ user: "tester" }, { role: "tested" }])("locking oneself by %j takes one's own name", async (target) => {
  const tester = contextWithRules(await testContext(), EVERY_VERB);
  const targets = [{ user: "eve" }, target];
  await expect(createConfirmedLocks(tester, { targets, confirmation: "yes" })).rejects.toThrow("type your name");
  expect(await createConfirmedLocks(tester, { targets, confirmation: "tester" })).toHaveLength(2);
});

test("the page makes no lock that is already over", async () => {
  const draft = { targets: [{ user: "eve" }], expires: inMs(-1000) };
  await expect(createConfirmedLocks(await testContext(), draft)).rejects.toThrow("that time has passed");
});

test("an extension adds to the present end, and outlasts the record's own expiry", async () => {
  const host = await testContext();
  const lock = lockOn("a", { user: "bob" }, { expires: "2099-01-01T00:00:00Z" });
  await putLocks(host, { ...lock, metadata: { name: "a", expires: "2099-01-01T01:00:00Z" } });
  const first = await versionOf(host, "a");
  await extendLock(host, { ...first, ttl: "2h" });
  expect((await findLock(host, "a"))!.stored.value).toEqual(
    lockOn("a", { user: "bob" }, { expires: "2099-01-01T02:00:00.000Z" }),
  );

  await expect(extendLock(host, first)).rejects.toMatchObject({ code: "stale_revision" });
  await extendLock(host, await versionOf(host, "a"));
  expect((await findLock(host, "a"))!.stored.value).toEqual(lockOn("a", { user: "bob" }));
});

test("expiring a lock keeps it listed, and shows what else holds its user", async () => {
  const host = await testContext();
  await importText(host, BOB);
  await putLocks(
    host,
    lockOn("a", { user: "bob" }),
    lockOn("by-role", { role: "access" }),
    lockOn("eve", { user: "eve" }),
  );
  await expireLock(host, await versionOf(host, "a"));
  expect(namesOf((await listLocks(host)).expired.map(({ lock }) => lock))).toEqual(["a"]);

  const bob = { field: "user", value: "bob" } as const;
  expect(namesOf((await holdsOn(host, bob)).entries.map(({ lock }) => lock))).toEqual(["by-role"]);
  const deny = [{ resources: ["lock"], verbs: ["read"], where: 'equals(resource.metadata.name, "by-role")' }];
  expect(await holdsOn(contextWithRules(host, EVERY_VERB, deny), bob)).toMatchObject({ entries: [], hidden: 1 });
});

test("a check that names no roles takes those that the user is known to hold", async () => {
  const host = await testContext();
  await importText(host, BOB);
  await putLocks(host, lockOn("a", { role: "access" }));
  const message = 'lock targeting Role:"access" is in force';
  expect(await checkLocks(host, { user: "bob" })).toMatchObject({ locked: true, message, mode: "best_effort" });
  expect(await checkLocks(host, { user: "bob", roles: [] })).toMatchObject({ locked: false, locks: [] });
});

import { expect, test } from "vitest";
import { saveEditedText } from "@/lib/server/resources/edit";
import { resourceHistory, restoreVersion } from "@/lib/server/resources/history";
import { deleteResource } from "@/lib/server/resources/save";
import { importFiles, previewFiles } from "@/lib/server/resources/upload-tasks";
import { contextWithRules, importText, testContext } from "@/lib/server/testing/contexts";
import { listLocks } from "./list";

const lock = (spec: string) => `kind: lock\nversion: v2\nmetadata: {name: held}\nspec: {${spec}}\n`;
const OWN = lock("target: {role: tested}");

async function contexts() {
  const host = await testContext();
  const inForce = async () => (await listLocks(host)).inForce.length;
  return { host, inForce, tester: contextWithRules(host, [{ resources: ["lock"], verbs: ["*"] }]) };
}

test("an edit that locks its author is held back until they give their name", async () => {
  const { tester, inForce } = await contexts();
  const save = (confirmation?: string) =>
    saveEditedText(tester, { kind: "lock", text: OWN, revision: null, confirmation });
  expect(await save("yes")).toEqual({ status: "self-lock", user: "tester" });
  expect(await inForce()).toBe(0);
  await save("tester");
  expect(await inForce()).toBe(1);
});

test.each([
  ["on someone else", "target: {user: eve}"],
  ["that is over", "target: {user: tester}, expires: 2020-01-01T00:00:00Z"],
])("a lock %s needs no confirmation", async (_, spec) => {
  const { tester } = await contexts();
  expect(await saveEditedText(tester, { kind: "lock", text: lock(spec), revision: null })).toMatchObject({
    status: "saved",
  });
});

test("an import that locks the importer says so in its preview, and takes their name", async () => {
  const { tester, inForce } = await contexts();
  const upload = { actor: tester.actor, files: [{ name: "locks.yaml", bytes: Buffer.from(OWN) }] };
  const { fingerprint, locksOut } = (await previewFiles(tester.store, upload)).plan!;
  await expect(importFiles(tester.store, { ...upload, fingerprint })).rejects.toThrow("type your name");
  await importFiles(tester.store, { ...upload, fingerprint, confirmation: locksOut });
  expect(await inForce()).toBe(1);
});

test("restoring a lock on oneself takes one's name", async () => {
  const { host, tester, inForce } = await contexts();
  await importText(host, OWN);
  await deleteResource(host, "lock", "held");
  const [{ id, selfLock }] = await resourceHistory(tester, "lock", "held");
  expect(selfLock).toBe(true);
  await expect(restoreVersion(tester, "lock", "held", id, { revision: null })).rejects.toThrow("type your name");
  await restoreVersion(tester, "lock", "held", id, { revision: null, confirmation: "tester" });
  expect(await inForce()).toBe(1);
});

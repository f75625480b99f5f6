import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readResourcesOrThrow } from "@/lib/resources/read";
import { describeOnEachEngine } from "@/lib/server/store/testing/stores";
import { contextWithRules, importText, loggedEvents, testContext } from "@/lib/server/testing/contexts";
import { fixturePath } from "@/lib/testing/fixtures";
import { exportResources } from "./export";
import { resourceHistory } from "./history";
import { importResources, previewImport } from "./import";
import { seedPresets } from "./presets";
import { allResources, getResource, holdsOnlyPresets } from "./queries";
import { deleteResource } from "./save";
import { nodeYaml, roleYaml } from "./testing/documents";

const read = (...texts: string[]) => readResourcesOrThrow(texts.join("---\n")).resources;
const statuses = (entries: { status: string }[]) => entries.map(({ status }) => status);

describeOnEachEngine((engine) => {
  test("a real cluster's exports come out as they went in, and import again as unchanged", async () => {
    const context = await testContext(engine);
    for (const kind of ["roles", "users", "nodes"]) {
      const text = readFileSync(fixturePath(`cluster/get/${kind}.yaml`), "utf8");
      await importText(context, text, false);
      const held = (await allResources(context, kind)).filter(({ preset }) => !preset);
      expect(held.map(({ value }) => value)).toEqual(read(text).map(({ value }) => value));

      const events = await loggedEvents(context);
      for (const format of ["yaml", "json"] as const) {
        const again = await importText(context, exportResources(await allResources(context, kind), format));
        expect(new Set(statuses(again))).toEqual(new Set(["unchanged"]));
      }
      expect(await loggedEvents(context)).toEqual(events);
    }
  });

  test("a preview tells new from changed from unchanged, and stores nothing", async () => {
    const context = await testContext(engine);
    await importText(context, `${roleYaml("a")}---\n${roleYaml("b")}`);
    const { entries } = await previewImport(context, read(roleYaml("a"), roleYaml("b", "root"), roleYaml("c")));
    expect(statuses(entries)).toEqual(["unchanged", "changed", "new"]);
    expect(entries[1]).toMatchObject({ before: read(roleYaml("b"))[0].value });
    expect(await loggedEvents(context)).toHaveLength(2);
  });

  test("an import is refused if what it previewed has changed since", async () => {
    const context = await testContext(engine);
    const documents = read(roleYaml("a"));
    const { fingerprint } = await previewImport(context, documents);
    await importText(context, roleYaml("a", "theirs"));
    await expect(importResources(context, documents, { overwrite: true, fingerprint })).rejects.toMatchObject({
      code: "stale_revision",
    });
  });

  test("one taken name, or one resource beyond the actor's rights, keeps all of them out", async () => {
    const context = await testContext(engine);
    await importText(context, roleYaml("taken"));
    const text = [nodeYaml("web"), roleYaml("taken")].join("---\n");
    await expect(importText(context, text, false)).rejects.toThrow("role 'taken' already exists");
    const creator = contextWithRules(context, [{ resources: ["*"], verbs: ["create"] }]);
    await expect(importText(creator, text)).rejects.toThrow('access denied to perform action "update" on "role"');
    expect(await allResources(context, "node")).toEqual([]);
  });

  test("more resources than fit in one statement are all stored, each with its event", async () => {
    const context = await testContext(engine);
    const text = Array.from({ length: 2100 }, (_, index) => nodeYaml(`n${index}`)).join("---\n");
    await importText(context, text);
    expect(await loggedEvents(context)).toHaveLength(2100);
    expect(statuses(await importText(context, text))).toEqual(Array(2100).fill("unchanged"));
  });
});

test("of two resources with one name, the later is stored", async () => {
  const context = await testContext();
  await importText(context, [roleYaml("a", "first"), roleYaml("a", "second")].join("---\n"));
  expect((await getResource(context, "role", "a")).source).toContain("second");
});

test("a preview does not show what the actor may replace but not read", async () => {
  const context = await testContext();
  await importText(context, roleYaml("a", "hidden"));
  const writer = contextWithRules(context, [{ resources: ["role"], verbs: ["update"] }]);
  expect((await previewImport(writer, read(roleYaml("a")))).entries[0].before).toBeUndefined();
});

test("no import overwrites the built-in role", async () => {
  const context = await testContext();
  await expect(importText(context, roleYaml("gatehouse-admin"))).rejects.toThrow("is built in");
  await expect(previewImport(context, read(roleYaml("gatehouse-admin")))).rejects.toThrow("is built in");
  await expect(deleteResource(context, "role", "gatehouse-admin")).rejects.toThrow("is built in");
});

test("a preset gives way once without force, and a deleted one stays deleted", async () => {
  const context = await testContext();
  expect(await holdsOnlyPresets(context)).toBe(true);
  await importText(context, roleYaml("editor"), false);
  await expect(importText(context, roleYaml("editor", "root"), false)).rejects.toThrow("already exists");
  expect(await holdsOnlyPresets(context)).toBe(false);

  await deleteResource(context, "role", "auditor");
  await seedPresets(context.store);
  expect((await allResources(context, "role")).map(({ name }) => name)).toEqual([
    "access",
    "editor",
    "gatehouse-admin",
  ]);
});

test("a user's password hash and second factors are not kept, in the history either", async () => {
  const context = await testContext();
  const user =
    "kind: user\nversion: v2\nmetadata: {name: al}\nspec:\n  roles: []\n  local_auth: {password_hash: hunter2}\n";
  expect(readResourcesOrThrow(user).diagnostics).toMatchObject([
    { severity: "warning", code: "dropped-field", line: 6 },
  ]);
  await importText(context, user);
  const held = [await context.store.db.resource.findMany(), await resourceHistory(context, "user", "al")];
  expect(JSON.stringify(held)).not.toContain("hunter2");
  expect(statuses(await importText(context, user))).toEqual(["unchanged"]);
});

test("a field that lacks the space after its colon is refused, not kept as an unknown one", () => {
  const lock = "kind: lock\nversion: v2\nmetadata: {name: both}\nspec:\n  target: {role: dev, user:alice}\n";
  expect(() => readResourcesOrThrow(lock)).toThrow("spec.target.user needs a space after its colon");
});

test.each(["..", "a\\0b", "x".repeat(513)])(
  "a name that no URL or index could hold is refused: %.10s",
  async (name) => {
    await expect(importText(await testContext(), nodeYaml(`"${name}"`))).rejects.toThrow("needs another name");
  },
);

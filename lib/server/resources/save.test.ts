import { expect, test, vi } from "vitest";
import { toYaml } from "@/lib/resources/yaml-writer";
import * as audit from "@/lib/server/audit/append";
import { inviteAccount } from "@/lib/server/auth/accounts";
import type { Context } from "@/lib/server/context";
import { describeOnEachEngine, temporaryLocation } from "@/lib/server/store/testing/stores";
import { contextWithRules, importText, loggedEvents, testContext } from "@/lib/server/testing/contexts";
import { resourceHistory, restoreVersion } from "./history";
import { getResource } from "./queries";
import { revisionIn, withRevision } from "./revisions";
import { deleteResource, saveResource } from "./save";
import { documentOf, nodeYaml, roleYaml } from "./testing/documents";

const save = (context: Context, text: string, revision?: string | null) =>
  saveResource(context, documentOf(text), { revision });

describeOnEachEngine((engine) => {
  test("each change leaves a history row and an event with Teleport's name and code", async () => {
    const context = await testContext(engine);
    const { stored } = await save(context, roleYaml("dev"), null);
    await save(context, roleYaml("dev", "root"), stored.revision);
    await deleteResource(context, "roles", "dev");

    const user = context.actor.name;
    expect(await loggedEvents(context)).toMatchObject([
      { event: "role.created", code: "T9000I", name: "dev", user },
      { event: "role.updated", code: "T9002I", name: "dev", user },
      { event: "role.deleted", code: "T9001I", name: "dev", user },
    ]);
    expect(await resourceHistory(context, "role", "dev")).toMatchObject([
      { action: "deleted", yaml: roleYaml("dev", "root"), by: user },
      { action: "updated", yaml: roleYaml("dev", "root") },
      { action: "created", yaml: roleYaml("dev") },
    ]);
  });

  test("of several saves from one revision, on separate connections, exactly one wins", async () => {
    const location = await temporaryLocation(engine);
    const contexts = await Promise.all([1, 2, 3].map(() => testContext(location)));
    const { stored } = await save(contexts[0], roleYaml("dev"));
    const results = await Promise.allSettled(
      contexts.map((each, index) => save(each, roleYaml("dev", `l${index}`), stored.revision)),
    );

    const outcomes = results.map((result) => (result.status === "fulfilled" ? "saved" : result.reason.code));
    expect(outcomes.toSorted()).toEqual(["saved", "stale_revision", "stale_revision"]);
    expect((await getResource(contexts[0], "role", "dev")).source).toContain(`l${outcomes.indexOf("saved")}`);
  });

  test("a change whose event cannot be written is not made", async () => {
    const context = await testContext(engine);
    vi.spyOn(audit, "recordEvents").mockRejectedValueOnce(new Error("disk full"));
    await expect(save(context, roleYaml("dev"))).rejects.toThrow("disk full");
    await expect(resourceHistory(context, "role", "dev")).rejects.toThrow("is not found");
    await expect(getResource(context, "role", "dev")).rejects.toThrow("is not found");
  });

  test("a deleted resource is restored with its comments", async () => {
    const context = await testContext(engine);
    const text = `# why\n${roleYaml("dev")}`;
    await save(context, text);
    await deleteResource(context, "role", "dev");
    const [{ id }] = await resourceHistory(context, "role", "dev");
    await restoreVersion(context, "role", "dev", id, { revision: null });
    expect((await getResource(context, "role", "dev")).source).toBe(text);
    await expect(restoreVersion(context, "role", "editor", id, { revision: undefined })).rejects.toThrow(
      "has no version",
    );
  });
});

test("a stale revision neither deletes nor brings back", async () => {
  const context = await testContext();
  const { revision } = (await save(context, roleYaml("dev"))).stored;
  await save(context, roleYaml("dev", "root"));
  await expect(deleteResource(context, "role", "dev", { revision })).rejects.toThrow(/was changed by host:/);
  await deleteResource(context, "role", "dev");
  await expect(save(context, roleYaml("dev"), revision)).rejects.toThrow("was deleted in the meantime");
});

test("a new comment is saved, and a plain reprint does not wipe it", async () => {
  const context = await testContext();
  const { stored } = await save(context, roleYaml("dev"));
  expect((await save(context, `# why\n${roleYaml("dev")}`)).status).toBe("changed");
  expect(await save(context, toYaml(stored.value))).toMatchObject({
    status: "unchanged",
    stored: { source: expect.stringContaining("# why") },
  });
});

test("a cluster's revision is kept as data, and Gatehouse's own is not", async () => {
  const context = await testContext();
  const fromCluster = (login: string) => toYaml(withRevision(documentOf(roleYaml("dev", login)).value, "5f2c"));
  const { stored } = await save(context, fromCluster("a"), "5f2c");
  expect(revisionIn(stored.value)).toBe("5f2c");
  expect((await save(context, fromCluster("a"), "5f2c")).status).toBe("unchanged");
  await expect(save(context, fromCluster("b"), "5f2c")).rejects.toMatchObject({ code: "stale_revision" });

  const echoed = toYaml(withRevision(stored.value, stored.revision));
  expect((await save(context, echoed, stored.revision)).status).toBe("unchanged");
  const edited = await save(context, echoed.replace("- a", "- c"), stored.revision);
  expect(edited.stored.value).toEqual(documentOf(roleYaml("dev", "c")).value);
});

test("a where on labels holds before and after a change", async () => {
  const host = await testContext();
  await importText(host, [nodeYaml("mine", "{team: web}"), nodeYaml("theirs", "{team: db}")].join("---\n"));
  const where = 'equals(resource.metadata.labels["team"], "web")';
  const web = contextWithRules(host, [{ resources: ["node"], verbs: ["*"], where }]);

  expect((await save(web, nodeYaml("mine", "{team: web, env: dev}"))).status).toBe("changed");
  for (const text of [nodeYaml("theirs", "{team: web}"), nodeYaml("mine", "{team: db}"), nodeYaml("new")]) {
    await expect(save(web, text)).rejects.toMatchObject({ code: "forbidden" });
  }
  await expect(deleteResource(web, "node", "theirs")).rejects.toMatchObject({ code: "forbidden" });
});

test("a value is not stored under another kind or name", async () => {
  const context = await testContext();
  const { value } = documentOf(roleYaml("dev"));
  for (const [kind, name] of [
    ["node", "dev"],
    ["role", "other"],
  ]) {
    await expect(saveResource(context, { kind, name, value }, { revision: null })).rejects.toMatchObject({
      code: "invalid",
    });
  }
});

test("a role that someone holds is not deleted, and only those who may list users learn who", async () => {
  const context = await testContext();
  await importText(
    context,
    `${roleYaml("dev")}---\nkind: user\nversion: v2\nmetadata: {name: bob}\nspec: {roles: [dev]}`,
  );
  await expect(deleteResource(context, "role", "dev")).rejects.toThrow('still in use by a user: user "bob"');
  const remover = contextWithRules(context, [{ resources: ["role"], verbs: ["delete"] }]);
  await expect(deleteResource(remover, "role", "dev")).rejects.toThrow(/still in use by a user$/);
});

test("an account that has expired does not keep its role from being deleted", async () => {
  const context = await testContext();
  await inviteAccount(context, "guest", { roles: ["auditor"], traits: {} });
  await expect(deleteResource(context, "role", "auditor")).rejects.toThrow('account "guest"');
  await context.store.write(({ db }) => db.account.updateMany({ data: { expiresAt: new Date(0) } }));
  await deleteResource(context, "role", "auditor");
});

import { describe, expect, test } from "vitest";
import { importResources } from "@/lib/server/resources/import";
import { describeOnEachEngine, temporaryLocation } from "@/lib/server/store/testing/stores";
import { importText, roleWithRules, signedInAs, testContext, type Rule } from "@/lib/server/testing/contexts";
import { deleteAccount, getAccount, inviteAccount, listAccounts, resetAccount, updateAccount } from "./accounts";
import { signToken } from "./tokens";

const NOBODY_LEFT = "nobody able to administer";
const ALL: Rule = { resources: ["*"], verbs: ["*"] };

describeOnEachEngine((engine) => {
  test("two administrators who remove each other at once leave one", async () => {
    const location = await temporaryLocation(engine);
    const ada = await signedInAs(await testContext(location), "ada", ["gatehouse-admin"]);
    const bob = await signedInAs(await testContext(location), "bob", ["editor"]);
    const results = await Promise.allSettled([deleteAccount(ada, "bob"), updateAccount(bob, "ada", { roles: [] })]);
    expect(results.flatMap((result) => (result.status === "rejected" ? result.reason.message : []))).toEqual([
      expect.stringContaining(NOBODY_LEFT),
    ]);
  });

  test("an edit to a role cannot take the last administrator's rights", async () => {
    const ada = await signedInAs(await testContext(engine), "ada", ["editor"]);
    const where = 'equals(resource.metadata.name, "editor")';
    for (const role of [
      roleWithRules("editor", []),
      roleWithRules("editor", [{ ...ALL, where }]),
      roleWithRules("editor", [ALL], [{ resources: ["role"], verbs: ["update"], where }]),
    ]) {
      await expect(importResources(ada, [role], { overwrite: true })).rejects.toThrow(NOBODY_LEFT);
    }
    expect(await importResources(ada, [roleWithRules("editor", [ALL])], { overwrite: true })).toMatchObject([
      { status: "changed" },
    ]);
  });
});

test("an invitation that nobody has taken up is no administrator", async () => {
  const ada = await signedInAs(await testContext(), "ada", ["gatehouse-admin"]);
  await inviteAccount(ada, "bob", { roles: ["gatehouse-admin"], traits: {} });
  await expect(deleteAccount(ada, "ada")).rejects.toThrow(NOBODY_LEFT);
});

test("an account takes only roles that exist, and no stale edit", async () => {
  const host = await testContext();
  await expect(inviteAccount(host, "ada", { roles: ["editr"], traits: {} })).rejects.toThrow(
    'role "editr" is not found',
  );
  await inviteAccount(host, "ada", { roles: [], traits: { team: ["web"] } });
  const { revision } = await getAccount(host, "ada");
  await updateAccount(host, "ada", { roles: ["access"] }, { revision });
  await expect(updateAccount(host, "ada", { roles: [] }, { revision })).rejects.toMatchObject({
    code: "stale_revision",
  });
  expect(await getAccount(host, "ada")).toMatchObject({ roles: ["access"], traits: { team: ["web"] } });
});

describe("someone who manages users but not roles", () => {
  const USERS: Rule = { resources: ["user"], verbs: ["*"] };

  async function helpDesk(allow: Rule[] = [USERS], deny: Rule[] = []) {
    const host = await testContext();
    await importResources(host, [roleWithRules("desk", allow, deny)], { overwrite: false });
    await inviteAccount(host, "root", { roles: ["gatehouse-admin"], traits: {} });
    return { host, desk: await signedInAs(host, "desk", ["desk", "auditor"]) };
  }

  test("hands out their own roles, and no others", async () => {
    const { desk } = await helpDesk();
    await inviteAccount(desk, "eve", { roles: ["auditor"], traits: {} });
    await expect(inviteAccount(desk, "mal", { roles: ["editor"], traits: {} })).rejects.toThrow(
      "which you do not hold",
    );
    await expect(updateAccount(desk, "desk", { roles: ["gatehouse-admin"] })).rejects.toThrow("which you do not hold");
  });

  test("cannot reset, change, delete or sign for a stronger account", async () => {
    const { desk } = await helpDesk();
    for (const act of [
      () => resetAccount(desk, "root"),
      () => updateAccount(desk, "root", { roles: [] }),
      () => deleteAccount(desk, "root"),
      () => signToken(desk, { user: "root", ttlMs: 1000 }),
    ]) {
      await expect(act()).rejects.toMatchObject({ code: "forbidden" });
    }
  });

  test("cannot shed a role that denies", async () => {
    const { desk } = await helpDesk([USERS], [{ resources: ["event"], verbs: ["*"] }]);
    await expect(updateAccount(desk, "desk", { roles: ["auditor"] })).rejects.toThrow("which restricts you");
  });

  test("cannot pick up a trait that their rules look at", async () => {
    const { desk } = await helpDesk([USERS, { ...ALL, where: 'contains(user.spec.traits["team"], "sec")' }]);
    await expect(updateAccount(desk, "desk", { traits: { team: ["sec"] } })).rejects.toThrow("traits differ");
  });

  test("imports any user, but does not raise one that has a token", async () => {
    const { host, desk } = await helpDesk();
    const user = (name: string, role: string) =>
      `kind: user\nversion: v2\nmetadata: {name: ${name}}\nspec: {roles: [${role}]}`;
    await importText(desk, user("bot", "editor"));
    await importText(desk, user("bot", "auditor"));
    await signToken(host, { user: "bot", ttlMs: 3_600_000 });
    await expect(importText(desk, user("bot", "editor"))).rejects.toThrow("which you do not hold");
  });

  test("sees only the accounts that a where lets through", async () => {
    const { desk } = await helpDesk([{ ...USERS, where: '!equals(resource.metadata.name, "root")' }]);
    expect((await listAccounts(desk)).map(({ name }) => name)).toEqual(["desk"]);
    await expect(getAccount(desk, "root")).rejects.toMatchObject({ code: "forbidden" });
  });
});

import { afterEach, expect, test, vi } from "vitest";
import type { Context } from "@/lib/server/context";
import { deleteResource } from "@/lib/server/resources/save";
import { describeOnEachEngine } from "@/lib/server/store/testing/stores";
import { importText, loggedEvents, signedInAs, testContext } from "@/lib/server/testing/contexts";
import { inviteAccount, updateAccount } from "./accounts";
import { authenticate, reauthenticate } from "./authenticate";
import { listTokens } from "./credentials";
import { can } from "./permissions";
import { signToken } from "./tokens";

afterEach(() => vi.useRealTimers());

const HOUR_MS = 3_600_000;
const bot = (roles: string) => `kind: user\nversion: v2\nmetadata: {name: bot}\nspec: {roles: [${roles}]}`;

async function withToken(signer: Context, user: string): Promise<Context> {
  const { secret } = await signToken(signer, { user, ttlMs: HOUR_MS });
  return authenticate(signer.store, { kind: "token", secret });
}

describeOnEachEngine((engine) => {
  test("a token has its account's roles of the moment, until it expires", async () => {
    const host = await testContext(engine);
    await inviteAccount(host, "ada", { roles: ["auditor"], traits: {} });
    const ada = await withToken(host, "ada");
    expect((await loggedEvents(host)).at(-1)).toMatchObject({ code: "TC000I", identity: { user: "ada" } });
    expect(can(ada.actor, "update", "role")).toBe(false);

    await updateAccount(host, "ada", { roles: ["editor"] });
    expect(can((await reauthenticate(ada)).actor, "update", "role")).toBe(true);
    vi.setSystemTime(Date.now() + HOUR_MS);
    await expect(reauthenticate(ada)).rejects.toMatchObject({ code: "unauthenticated" });
  });

  test("a user resource's token ends with the resource, and does not return with it", async () => {
    const host = await testContext(engine);
    await importText(host, bot("auditor"));
    const context = await withToken(host, "bot");
    expect(can(context.actor, "list", "event")).toBe(true);
    await deleteResource(host, "user", "bot");
    await importText(host, bot("auditor"));
    await expect(reauthenticate(context)).rejects.toMatchObject({ code: "unauthenticated" });
  });
});

test.each(["metadata", "spec"])("a user resource's token ends at its %s.expires", async (section) => {
  const host = await testContext();
  const expiring = (time: string) => bot("auditor").replace(`${section}: {`, `$&expires: "${time}", `);
  await importText(host, expiring("0001-01-01T00:00:00Z"));
  const context = await withToken(host, "bot");
  await importText(host, expiring("2020-01-01T00:00:00Z"));
  await expect(reauthenticate(context)).rejects.toMatchObject({ code: "unauthenticated" });
  await expect(withToken(host, "bot")).rejects.toThrow('user "bot" has expired');
});

test("a user resource's token does not pass to a later account of that name", async () => {
  const host = await testContext();
  await importText(host, bot("auditor"));
  const context = await withToken(host, "bot");
  await inviteAccount(host, "bot", { roles: ["gatehouse-admin"], traits: {} });
  await expect(reauthenticate(context)).rejects.toMatchObject({ code: "unauthenticated" });
});

test("a missing role, which might have denied, stops a token altogether", async () => {
  const host = await testContext();
  await importText(host, bot("editor"));
  const context = await withToken(host, "bot");
  await importText(host, bot("editor, no-prod"));
  await expect(reauthenticate(context)).rejects.toMatchObject({ code: "forbidden" });
  await expect(withToken(host, "bot")).rejects.toThrow('role "no-prod" is not found');
});

test("people sign for themselves and see their own, and a token does not sign its successor", async () => {
  const host = await testContext();
  await importText(host, bot("editor"));
  await withToken(host, "bot");
  const ada = await signedInAs(host, "ada", ["auditor"]);
  await expect(withToken(await withToken(ada, "ada"), "ada")).rejects.toThrow("only an administrator");
  expect((await listTokens(ada)).map(({ user }) => user)).toEqual(["ada"]);
  expect(await listTokens(host)).toHaveLength(2);
});

test.each([0, -1, NaN, 1e15])("a time to live of %d is refused", async (ttlMs) => {
  await expect(signToken(await testContext(), { user: "bot", ttlMs })).rejects.toMatchObject({ code: "invalid" });
});

import { afterEach, expect, test, vi } from "vitest";
import type { Context } from "@/lib/server/context";
import { createLocks } from "@/lib/server/locks/manage";
import { describeOnEachEngine } from "@/lib/server/store/testing/stores";
import {
  contextWithRules,
  importText,
  loggedEvents,
  PASSWORD,
  signedInAs,
  testContext,
} from "@/lib/server/testing/contexts";
import { getAccount, inviteAccount } from "./accounts";
import { authenticate, reauthenticate } from "./authenticate";
import { listCredentials, revokeCredential } from "./credentials";
import { signIn, signOut } from "./sessions";

afterEach(() => vi.useRealTimers());

const attempt = ({ store }: Context, name: string, password: string, address = "127.0.0.1") =>
  signIn(store, { name, password }, { address }).then(
    () => "signed in",
    (error) => error.code,
  );

describeOnEachEngine((engine) => {
  test("sign-ins and failures are events, and no secret is stored anywhere", async () => {
    const host = await testContext(engine);
    const { session } = await signedInAs(host, "ada", ["editor"]);
    expect([
      await attempt(host, "ada", PASSWORD),
      await attempt(host, "ada", "wrong guess"),
      await attempt(host, "a\0", ""),
    ]).toEqual(["signed in", "unauthenticated", "unauthenticated"]);

    const events = await loggedEvents(host);
    expect(events.slice(-3, -1)).toMatchObject([
      { event: "user.login", code: "T1000I", user: "ada", success: true, method: "local", "addr.remote": "127.0.0.1" },
      { event: "user.login", code: "T1000W", user: "ada", success: false, error: "invalid username or password" },
    ]);
    const { db } = host.store;
    const stored = JSON.stringify([events, await db.account.findMany(), await db.credential.findMany()]);
    for (const secret of [PASSWORD, "wrong guess", session.secret]) expect(stored).not.toContain(secret);
  });

  test("guesses sent all at once are throttled, at that address only and for a while only", async () => {
    const host = await testContext(engine);
    await signedInAs(host, "ada", ["editor"]);
    const outcomes = await Promise.all(Array.from({ length: 9 }, () => attempt(host, "ada", "wrong guess")));
    expect(outcomes.sort()).toEqual([...Array(4).fill("throttled"), ...Array(5).fill("unauthenticated")]);
    expect(await attempt(host, "ada", PASSWORD)).toBe("throttled");
    expect(await attempt(host, "ada", PASSWORD, "127.0.0.2")).toBe("signed in");

    vi.setSystemTime(Date.now() + 16 * 60_000);
    expect(await attempt(host, "ada", PASSWORD)).toBe("signed in");
  });
});

test("neither an imported user nor an invited one can sign in", async () => {
  const host = await testContext();
  await importText(host, "kind: user\nversion: v2\nmetadata: {name: bob}\nspec: {roles: [editor]}");
  await inviteAccount(host, "eve", { roles: [], traits: {} });
  expect([await attempt(host, "bob", ""), await attempt(host, "eve", "")]).toEqual([
    "unauthenticated",
    "unauthenticated",
  ]);
});

test("an imported user changes nothing about the account of the same name", async () => {
  const host = await testContext();
  const ada = await signedInAs(host, "ada", ["auditor"]);
  const before = await getAccount(host, "ada");
  await importText(host, "kind: user\nversion: v2\nmetadata: {name: ada}\nspec: {roles: [gatehouse-admin]}");
  expect(await getAccount(host, "ada")).toEqual(before);
  expect((await reauthenticate(ada)).actor.roles.map(({ metadata }) => metadata.name)).toEqual(["auditor"]);
});

test("a session ends after twelve hours", async () => {
  const ada = await signedInAs(await testContext(), "ada", []);
  vi.setSystemTime(Date.now() + 11 * 3_600_000);
  expect((await reauthenticate(ada)).actor.name).toBe("ada");
  vi.setSystemTime(Date.now() + 3_600_001);
  await expect(reauthenticate(ada)).rejects.toMatchObject({ code: "unauthenticated" });
});

test("a session is no bearer token", async () => {
  const { store, session } = await signedInAs(await testContext(), "ada", []);
  await expect(authenticate(store, { kind: "token", secret: session.secret })).rejects.toMatchObject({
    code: "unauthenticated",
  });
});

test("someone else's sessions take rights over users to see and to end", async () => {
  const host = await testContext();
  const [ada, bob] = [await signedInAs(host, "ada", ["editor"]), await signedInAs(host, "bob", ["auditor"])];
  await expect(listCredentials(bob, "ada")).rejects.toMatchObject({ code: "forbidden" });
  await expect(revokeCredential(bob, ada.session.id)).rejects.toMatchObject({ code: "forbidden" });

  const [listed] = await listCredentials(ada, "bob");
  expect(listed).not.toHaveProperty("hash");
  await revokeCredential(ada, listed.id);
  await expect(reauthenticate(bob)).rejects.toMatchObject({ code: "unauthenticated" });
});

test("someone who is locked out can sign out, and that is logged once", async () => {
  const host = await testContext();
  const ada = await signedInAs(host, "ada", []);
  await createLocks(host, { targets: [{ user: "ada" }] });
  await expect(reauthenticate(ada)).rejects.toMatchObject({ code: "locked" });

  const earlier = (await loggedEvents(host)).length;
  await Promise.all([ada.session.secret, ada.session.secret, ""].map((secret) => signOut(host.store, secret, {})));
  await expect(reauthenticate(ada)).rejects.toMatchObject({ code: "unauthenticated" });
  expect((await loggedEvents(host)).slice(earlier)).toMatchObject([{ user: "ada", credential_id: ada.session.id }]);
});

test("a manager of accounts can neither end a stronger one's session nor take a stronger user's name", async () => {
  const host = await testContext();
  const { session } = await signedInAs(host, "ada", ["editor"]);
  await importText(host, "{kind: user, version: v2, metadata: {name: ci}, spec: {roles: [editor]}}");
  const manager = contextWithRules(host, [{ resources: ["user"], verbs: ["*"] }]);
  await expect(revokeCredential(manager, session.id)).rejects.toThrow("only an administrator");
  await expect(inviteAccount(manager, "ci", { roles: [], traits: {} })).rejects.toThrow("only an administrator");
});

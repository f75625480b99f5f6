import { afterEach, expect, test, vi } from "vitest";
import { describeOnEachEngine } from "@/lib/server/store/testing/stores";
import { PASSWORD, secretOf, signedInAs, testContext } from "@/lib/server/testing/contexts";
import { deleteAccount, inviteAccount, listAccounts, resetAccount } from "./accounts";
import { authenticate, reauthenticate } from "./authenticate";
import { changePassword, describeLink, issueSetupLink, redeemLink } from "./enrolment";
import { hashNewPassword, verifyPassword } from "./passwords";
import { signIn } from "./sessions";
import { signToken } from "./tokens";

afterEach(() => vi.useRealTimers());

const NO_GRANTS = { roles: [], traits: {} };

describeOnEachEngine((engine) => {
  test("set-up links used at once make one administrator, and there is none to be had afterwards", async () => {
    const host = await testContext(engine);
    const { store } = host;
    const [first, second] = [secretOf((await issueSetupLink(store))!), secretOf((await issueSetupLink(store))!)];
    await Promise.allSettled(
      [first, first, second].map((secret, index) =>
        redeemLink(store, { secret, name: `a${index}`, password: PASSWORD }, {}),
      ),
    );
    expect(await listAccounts(host)).toMatchObject([{ roles: ["gatehouse-admin"], invited: false }]);
    expect(await issueSetupLink(store)).toBeUndefined();
  });

  test("a reset ends the old password, sessions and tokens, once it is used", async () => {
    const host = await testContext(engine);
    const { store } = host;
    const ada = await signedInAs(host, "ada", []);
    const token = await signToken(ada, { user: "ada", ttlMs: 3_600_000 });
    const secret = secretOf(await resetAccount(host, "ada"));
    await reauthenticate(ada);

    await redeemLink(store, { secret, password: "another long password" }, {});
    await expect(reauthenticate(ada)).rejects.toThrow("revoked");
    await expect(authenticate(store, { kind: "token", secret: token.secret })).rejects.toThrow("revoked");
    await expect(signIn(store, { name: "ada", password: PASSWORD }, {})).rejects.toThrow(
      "invalid username or password",
    );
    await expect(redeemLink(store, { secret, password: PASSWORD }, {})).rejects.toThrow("has been used");
  });
});

test("a refused name or password does not use the link up", async () => {
  const { store } = await testContext();
  const secret = secretOf((await issueSetupLink(store))!);
  await expect(redeemLink(store, { secret, name: "ada", password: "short" }, {})).rejects.toThrow("12 to 256");
  await expect(redeemLink(store, { secret, name: "host:root", password: PASSWORD }, {})).rejects.toThrow("a name is");
  expect(await describeLink(store, secret)).toEqual({ accountName: null });
});

test("an invitation is for its own account, whatever name is sent with it", async () => {
  const host = await testContext();
  const secret = secretOf(await inviteAccount(host, "eve", NO_GRANTS));
  await redeemLink(host.store, { secret, name: "root", password: PASSWORD }, {});
  expect(await listAccounts(host)).toMatchObject([{ name: "eve", roles: [] }]);
});

test("a link dies when it is replaced, when its maker's account is deleted, and after a day", async () => {
  const host = await testContext();
  const works = async (link: { path: string }) => (await describeLink(host.store, secretOf(link))) !== undefined;
  await signedInAs(host, "root", ["gatehouse-admin"]);
  const leaver = await signedInAs(host, "leaver", ["editor"]);
  const links = [
    await inviteAccount(host, "eve", NO_GRANTS),
    await resetAccount(leaver, "root"),
    await resetAccount(host, "eve"),
  ];
  await deleteAccount(host, "leaver");
  expect(await Promise.all(links.map(works))).toEqual([false, false, true]);
  vi.setSystemTime(Date.now() + 24 * 3_600_000 + 1);
  expect(await works(links[2])).toBe(false);
});

test("changing the password takes the current one", async () => {
  const ada = await signedInAs(await testContext(), "ada", []);
  const password = "another long password";
  await expect(changePassword(ada, { current: "a guess", password })).rejects.toThrow("current password is wrong");
  await changePassword(ada, { current: PASSWORD, password });
  expect((await reauthenticate(ada)).actor.name).toBe("ada");
  await signIn(ada.store, { name: "ada", password }, {});
});

test("hashes are salted, and blind to how an accent was typed", async () => {
  const [first, second] = await Promise.all([1, 2].map(() => hashNewPassword("cr\u00e8me br\u00fbl\u00e9e")));
  expect(first).not.toBe(second);
  expect(await verifyPassword("cre\u0300me bru\u0302le\u0301e", first)).toBe(true);
});

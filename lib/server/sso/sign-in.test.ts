import { decodeJwt, decodeProtectedHeader } from "jose";
import { afterEach, describe, expect, test, vi } from "vitest";
import { CALLBACK_PATH } from "@/lib/oidc/redirects";
import { inviteAccount } from "@/lib/server/auth/accounts";
import { describeLink } from "@/lib/server/auth/enrolment";
import { trackRequest } from "@/lib/server/auth/open-requests";
import { signToken } from "@/lib/server/auth/tokens";
import { deleteResource } from "@/lib/server/resources/save";
import { newProviderKey } from "@/lib/server/sample/provider/provider";
import { describeOnEachEngine } from "@/lib/server/store/testing/stores";
import { importText, secretOf, signedInAs } from "@/lib/server/testing/contexts";
import { chooseConnector, setDefaultConnector, signInOptions } from "./connectors";
import { publishedKeys, rotateSigningKey } from "./signing-keys";
import { TestBrowser } from "./testing/browser";
import { someone } from "./testing/provider";
import { startRig } from "./testing/rig";

const HOUR = 3_600_000;

afterEach(() => vi.useRealTimers());

describeOnEachEngine((engine) => {
  test("a sign-in makes a temporary account, with the traits of the login rules, and is logged", async () => {
    const rig = await startRig({}, engine);
    await rig.save();
    const rule = `external.put("logins", email.local(external.email))`;
    await importText(
      rig.host,
      `{kind: login_rule, version: v1, metadata: {name: logins}, spec: {traits_expression: '${rule}'}}`,
    );
    const { actor, url } = await rig.signIn("ana", { redirect_url: "/compare?first=a" });

    expect(url.href).toBe(`${rig.origin}/compare?first=a`);
    expect(actor).toMatchObject({ name: "ana@example.com", traits: { logins: ["ana"], groups: ["devs"] } });
    expect(actor?.roles.map(({ metadata }) => metadata.name)).toEqual(["access"]);
    const account = await rig.store.db.account.findFirstOrThrow();
    expect(account).toMatchObject({ connector: "corp", passwordHash: null });
    expect(account.expiresAt!.getTime() - account.createdAt.getTime()).toBe(12 * HOUR);
    expect(await rig.logins()).toMatchObject([
      {
        code: "T1001I",
        method: "oidc",
        success: true,
        user: "ana@example.com",
        attributes: { sub: "ana" },
        applied_login_rules: ["logins"],
      },
    ]);
  });

  test("a callback counts once, even when it is sent twice at once", async () => {
    const rig = await startRig({}, engine);
    await rig.save();
    const browser = new TestBrowser();
    const { url } = await browser.open(rig.startUrl(), CALLBACK_PATH);
    const pages = await Promise.all([browser.open(url), browser.open(url)]);
    expect(pages.map(({ status }) => status).sort()).toEqual([200, 403]);
    expect((await browser.open(url)).text).toContain("Failed to get OIDC Auth Request");
    expect(await rig.store.db.credential.count()).toBe(1);
  });
});

describe("the request", () => {
  test("has Teleport's defaults, and a nonce", async () => {
    const rig = await startRig();
    await rig.save({ scope: ["email", "groups"] });
    expect((await rig.signIn()).asked).toEqual({
      response_type: "code",
      client_id: "console",
      redirect_uri: rig.origin + CALLBACK_PATH,
      scope: "openid email groups",
      state: expect.stringMatching(/^[0-9a-f]{32}$/),
      nonce: expect.any(String),
      access_type: "online",
      prompt: "select_account",
    });
  });

  test("carries PKCE, max_age, acr_values and the hint, and no prompt for none", async () => {
    const configuration = { acrValues: ["gold"], pkce: { required: () => true } };
    const rig = await startRig({ people: [someone("ana", {}, "gold")], configuration });
    await rig.save({ pkce_mode: "enabled", max_age: "0s", acr_values: "gold", prompt: "none" });
    const { asked, actor } = await rig.signIn("ana", { login_hint: "ana" });
    expect(asked).toMatchObject({ code_challenge_method: "S256", max_age: "0", acr_values: "gold", login_hint: "ana" });
    expect(asked).not.toHaveProperty("prompt");
    expect(actor).toBeDefined();
    await rig.save({ pkce_mode: "disabled" });
    expect((await rig.signIn()).text).toContain("set pkce_mode: enabled");
  });

  test("is a signed object that the provider verifies, and a replaced key stays published for an hour", async () => {
    const rig = await startRig({ client: { require_signed_request_object: true } });
    await rig.save();
    expect((await rig.signIn()).actor).toBeUndefined();
    await rig.save({ request_object_mode: "signed", max_age: "1h" });
    const [old] = await publishedKeys(rig.store);
    const kid = await rotateSigningKey(rig.host);
    const { asked, actor } = await rig.signIn();
    expect(actor).toBeDefined();
    expect(Object.keys(asked)).toEqual(["client_id", "request"]);
    expect(decodeProtectedHeader(asked.request)).toMatchObject({ alg: "RS256", kid });
    expect(decodeJwt(asked.request)).toMatchObject({ max_age: "3600", response_type: "code" });

    expect(Object.keys(old)).toEqual(["kty", "alg", "n", "e", "use", "kid"]);
    expect((await publishedKeys(rig.store)).map((key) => key.kid)).toEqual([kid, old.kid]);
    vi.setSystemTime(Date.now() + HOUR);
    expect(await publishedKeys(rig.store)).toHaveLength(1);
  });

  test("uses the redirect URL of this console, letter for letter", async () => {
    const rig = await startRig();
    const own = (rig.origin + CALLBACK_PATH).replace("/v1", "/./v1");
    (await rig.idp.provider.Client.find("console"))!.redirectUris!.push(own);
    await rig.save({ redirect_url: [`https://cluster.test${CALLBACK_PATH}`, own] });
    expect(await rig.signIn()).toMatchObject({ asked: { redirect_uri: own }, actor: { name: "ana@example.com" } });
  });

  test.each(["https://elsewhere.test/", "//elsewhere.test", "/\\elsewhere.test", "/.//elsewhere.test"])(
    "does not go on to %s",
    async (target) => {
      const rig = await startRig();
      await rig.save();
      expect((await rig.signIn("ana", { redirect_url: target })).url.href).toBe(`${rig.origin}/`);
    },
  );
});

describe("the answer", () => {
  test("is verified with a key that the provider has just rotated in", async () => {
    const rig = await startRig();
    await rig.save();
    expect((await rig.signIn()).actor).toBeDefined();
    const key = await newProviderKey();
    const { kty, n, e, kid } = key as Record<string, string>;
    rig.idp.forge({}, key);
    rig.idp.rewrite("/jwks", (context) => Object.assign(context, { body: { keys: [{ kty, n, e, kid }] } }));
    expect((await rig.signIn()).actor).toBeDefined();
  });

  test("takes from userinfo only what the ID token lacks", async () => {
    const rig = await startRig({ configuration: { conformIdTokenClaims: true } });
    await rig.save();
    rig.idp.forge({ groups: ["devs", "from-token"] });
    expect((await rig.signIn()).actor).toMatchObject({
      name: "ana@example.com",
      traits: { groups: ["devs", "from-token"] },
    });
  });

  test("stands alone when userinfo turns the client away", async () => {
    const rig = await startRig();
    await rig.save();
    rig.idp.rewrite("/me", (context) => (context.status = 403));
    expect((await rig.signIn()).actor).toBeDefined();
  });

  test("may name the user by another claim, and pass unverified where that is allowed", async () => {
    const rig = await startRig({ people: [someone("Ana", { email_verified: false })] });
    await rig.save({ username_claim: "sub", allow_unverified_email: true });
    expect((await rig.signIn("Ana")).actor?.name).toBe("Ana");
  });

  test("may have NetIQ's acr", async () => {
    const rig = await startRig();
    await rig.save({ acr_values: "foo/bar", provider: "netiq" });
    rig.idp.forge({ acr: { values: ["other", "foo/bar"] } });
    expect((await rig.signIn()).actor).toBeDefined();
  });
});

describe("the account", () => {
  test("ends with the shortest max_session_ttl, and takes its tokens along", async () => {
    const rig = await startRig();
    await importText(
      rig.host,
      "{kind: role, version: v7, metadata: {name: brief}, spec: {options: {max_session_ttl: 1h}}}",
    );
    await rig.save({ claims_to_roles: [{ claim: "groups", value: "devs", roles: ["access", "brief"] }] });
    const { browser } = await rig.signIn();
    const token = await signToken(await rig.sessionOf(browser), { user: "ana@example.com", ttlMs: 99 * HOUR });
    expect(token.expiresAt.getTime()).toBeLessThanOrEqual(Date.now() + HOUR);
    vi.setSystemTime(Date.now() + HOUR);
    await expect(rig.sessionOf(browser)).rejects.toThrow("has expired");
  });

  test("keeps the same person's other sessions, and ends those of another who had the name", async () => {
    const rig = await startRig({ people: [someone("ana"), someone("namesake", { email: "ana@example.com" })] });
    await rig.save();
    await rig.save({}, "second");
    const first = await rig.signIn();
    await rig.signIn();
    await expect(rig.sessionOf(first.browser)).resolves.toBeDefined();
    const namesake = await rig.signIn("namesake");
    await expect(rig.sessionOf(first.browser)).rejects.toThrow("revoked");
    await rig.signIn("namesake", { connector_id: "second" });
    await expect(rig.sessionOf(namesake.browser)).rejects.toThrow("revoked");
  });

  test("never takes the place of a local account", async () => {
    const rig = await startRig();
    await rig.save();
    const local = await signedInAs(rig.host, "ana@example.com", ["editor"]);
    const { actor, text } = await rig.signIn();
    expect(actor).toBeUndefined();
    expect(text).toContain('ocal user with name "ana@example.com" already exists');
    expect(await rig.store.db.account.findMany()).toMatchObject([{ connector: "local" }]);
    expect(await rig.store.db.credential.findMany()).toMatchObject([{ id: local.session.id }]);
  });

  test("may share its name with a cluster's SSO user, and not with a cluster's local one", async () => {
    const rig = await startRig();
    await rig.save();
    await importText(rig.host, "{kind: user, metadata: {name: ana@example.com}}");
    await importText(
      rig.host,
      "{kind: user, metadata: {name: bo@example.com}, spec: {created_by: {connector: {id: corp}}}}",
    );
    expect((await rig.signIn("ana")).actor).toBeUndefined();
    expect((await rig.signIn("bo")).actor).toBeDefined();
  });

  test("goes when its connector is deleted", async () => {
    const rig = await startRig();
    await rig.save();
    const { browser } = await rig.signIn();
    await deleteResource(rig.host, "oidc", "corp");
    await expect(rig.sessionOf(browser)).rejects.toThrow("revoked");
  });
});

test("a login that names no connector gets one by user_matchers, then the default", async () => {
  const { host, store, save } = await startRig();
  await expect(chooseConnector(store, undefined)).rejects.toThrow("no oidc connectors found");
  await save({ user_matchers: ["*@partner.test"] }, "partners");
  await save({ display: "Staff" }, "staff");
  await save({ client_secret: "" }, "blank");
  await expect(setDefaultConnector(host, "blank")).rejects.toThrow("has no client secret");
  await expect(chooseConnector(store, "ana@example.com")).rejects.toThrow('name one of "partners", "staff"');
  await setDefaultConnector(host, "staff");
  expect(await signInOptions(store)).toMatchObject([{ label: "Staff", isDefault: true }, { label: "partners" }]);
  expect([await chooseConnector(store, "a@partner.test"), await chooseConnector(store, "a")]).toEqual([
    "partners",
    "staff",
  ]);
  await deleteResource(host, "oidc", "staff");
  expect(await signInOptions(store)).toMatchObject([{ isDefault: false }]);
});

test("open requests hear of a login with other roles and of the connector's removal, which also ends links", async () => {
  // Without the periodic review, only a signal can tell them.
  vi.useFakeTimers({ toFake: ["setInterval"] });
  const rig = await startRig();
  const giving = (role: string) => rig.save({ claims_to_roles: [{ claim: "groups", value: "devs", roles: [role] }] });
  await giving("editor");
  const ana = await rig.sessionOf((await rig.signIn("ana")).browser);
  const link = await inviteAccount(ana, "spare", { roles: ["editor"], traits: {} });
  const request = { cut: vi.fn(), rightsChanged: vi.fn() };
  const called = (spy: typeof request.cut) => new Promise((resolve) => spy.mockImplementation(resolve));
  const [changed, cut] = [called(request.rightsChanged), called(request.cut)];
  trackRequest(ana, request);

  await giving("gatehouse-admin");
  await rig.signIn("ana");
  await changed;
  await deleteResource(rig.host, "oidc", "corp");
  expect(await cut).toMatchObject({ code: "unauthenticated" });
  expect(await describeLink(rig.store, secretOf(link))).toBeUndefined();
});

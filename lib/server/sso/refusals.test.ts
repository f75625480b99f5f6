import { afterEach, expect, test, vi } from "vitest";
import { CALLBACK_PATH } from "@/lib/oidc/redirects";
import { newProviderKey } from "@/lib/server/sample/provider/provider";
import { importText, loggedEvents } from "@/lib/server/testing/contexts";
import { TestBrowser } from "./testing/browser";
import { PROVIDER_KEY } from "./testing/provider";
import { startRig, type Rig } from "./testing/rig";

const OTHER_KEY = await newProviderKey();
const secondsFromNow = (seconds: number) => Math.floor(Date.now() / 1000) + seconds;

afterEach(() => vi.useRealTimers());

async function expectRefused(rig: Rig, page: { status: number; text: string }, cause: string) {
  expect(page.status).toBeGreaterThanOrEqual(400);
  expect(page.text.toLowerCase()).toContain(cause.toLowerCase());
  expect([await rig.store.db.account.count(), await rig.store.db.credential.count()]).toEqual([0, 0]);
  const event = (await rig.logins()).at(-1);
  expect(event).toMatchObject({
    code: "T1001W",
    method: "oidc",
    success: false,
    error: expect.stringContaining(cause),
  });
  expect(event).not.toHaveProperty("user");
  expect(page.text + JSON.stringify(await loggedEvents(rig.host))).not.toContain("s3cret");
}

test.each<[string, object, string, object?]>([
  ["the wrong issuer", { iss: "https://other.test" }, `issuer is "https://other.test"`],
  ["the wrong audience", { aud: "another" }, `audience is "another"`],
  ["two audiences and no azp", { aud: ["console", "another"] }, "(azp) is nothing"],
  ["another's azp", { azp: "another" }, `(azp) is "another"`],
  ["the wrong nonce", { nonce: "other" }, "nonce is not the one"],
  ["no nonce", { nonce: undefined }, "nonce is not the one"],
  ["an expiry in the past", { exp: secondsFromNow(-120) }, "the ID token expired"],
  ["no expiry", { exp: undefined }, "lacks a valid exp"],
  ["a date in the future", { iat: secondsFromNow(3600) }, "in the future"],
  ["a start in the future", { nbf: secondsFromNow(3600) }, "in the future"],
  ["another subject than userinfo's", { sub: "bo" }, "subjects in UserInfo does not match"],
  ["an unverified email", { email_verified: false }, "email not verified by OIDC provider"],
  ["an unverified email, as a string", { email_verified: "false" }, "email not verified by OIDC provider"],
  ["an email_verified that is neither", { email_verified: 1 }, "neither true nor false"],
  ["an empty email", { email: "" }, "Username is required"],
  ["the host administrator's name", { email: "host:root" }, "cannot be a user name"],
  ["the name of Gatehouse's own jobs", { email: "system" }, "cannot be a user name"],
  ["the name of the presets' author", { email: "gatehouse" }, "cannot be a user name"],
  ["the name of a linked cluster's changes", { email: "cluster:pull" }, "cannot be a user name"],
  ["an invisible character in the name", { email: "ad\u200bmin" }, "cannot be a user name"],
  ["a NUL in a trait", { team: "a\0b" }, "not text"],
  ["no username_claim", {}, `username_claim of "login" was not received`, { username_claim: "login" }],
  ["no acr", {}, "acr claim does not exist", { acr_values: "gold" }],
  ["the wrong acr", { acr: "silver" }, "acr claim does not match", { acr_values: "gold" }],
  [
    "NetIQ's acr without the level",
    { acr: { values: ["a"] } },
    "does not match",
    { acr_values: "b", provider: "netiq" },
  ],
  ["no auth_time", { auth_time: undefined }, "missing claim auth_time", { max_age: "1h" }],
  ["an old auth_time", { auth_time: secondsFromNow(-7200) }, "user needs to reauthenticate", { max_age: "1h" }],
  ["no mapped group", { groups: ["sales"] }, "No roles mapped from claims"],
  [
    "a role that is missing",
    {},
    "role gone is not found",
    { claims_to_roles: [{ claim: "sub", value: "*", roles: ["access", "gone"] }] },
  ],
])("a token with %s is refused", async (_, claims, cause, spec) => {
  const rig = await startRig();
  await rig.save(spec);
  rig.idp.forge(claims);
  await expectRefused(rig, await rig.signIn(), cause);
});

test.each<[string, (rig: Rig) => unknown, string]>([
  ["a key that is not published", ({ idp }) => idp.forge({}, OTHER_KEY), "no matching keys"],
  ["a false signature", ({ idp }) => idp.forge({}, OTHER_KEY, PROVIDER_KEY.kid), "signature verification failed"],
  [
    "an unsigned token",
    ({ idp }) =>
      idp.rewrite("/token", ({ body }: { body: { id_token: string } }) => {
        body.id_token = `${Buffer.from('{"alg":"none"}').toString("base64url")}.${body.id_token.split(".")[1]}.`;
      }),
    'is signed with "none"',
  ],
  [
    "no ID token",
    ({ idp }) => idp.rewrite("/token", ({ body }: { body: { id_token?: string } }) => delete body.id_token),
    "no ID token",
  ],
  [
    "a token type that is unknown",
    ({ idp }) => idp.rewrite("/token", ({ body }) => Object.assign(body, { token_type: "mac" })),
    "token response is not valid",
  ],
  [
    "a fault in userinfo",
    ({ idp }) => idp.rewrite("/me", (context) => (context.status = 500)),
    "userinfo answered with status 500",
  ],
  ["a wrong secret", (rig) => rig.save({ client_secret: "s3cret-wrong" }), "refused the client's ID or secret"],
  [
    "a connector without its secret",
    ({ store }) => store.write(({ db }) => db.secret.deleteMany()),
    "missing required client_secret",
  ],
  [
    "a lock on the user",
    ({ host }) =>
      importText(
        host,
        "{kind: lock, version: v2, metadata: {name: l}, spec: {message: Gone, target: {user: ana@example.com}}}",
      ),
    "is in force: Gone",
  ],
  [
    "a lock on a mapped role",
    ({ host }) => importText(host, "{kind: lock, version: v2, metadata: {name: l}, spec: {target: {role: access}}}"),
    "is in force",
  ],
  [
    "a login rule that fails",
    ({ host }) =>
      importText(
        host,
        "{kind: login_rule, version: v1, metadata: {name: r}, spec: {traits_map: {a: [email.local(external.sub)]}}}",
      ),
    'login rule "r" failed',
  ],
])("%s refuses the sign-in", async (_, arrange, cause) => {
  const rig = await startRig();
  await rig.save();
  await arrange(rig);
  await expectRefused(rig, await rig.signIn(), cause);
});

test.each<[string, (answer: URLSearchParams, rig: Rig) => unknown, string]>([
  ["without a state", (answer) => answer.delete("state"), "missing state query param"],
  ["with an unknown state", (answer) => answer.set("state", "0".repeat(32)), "Failed to get OIDC Auth Request"],
  ["without a code", (answer) => answer.delete("code"), "code query param must be set"],
  ["with an unknown code", (answer) => answer.set("code", "made-up"), "refused the code"],
  ["with two codes", (answer) => answer.append("code", "made-up"), "answer is not valid"],
  ["from another issuer", (answer) => answer.set("iss", "https://other.test"), "comes from another issuer"],
  ["without the promised issuer", (answer) => answer.delete("iss"), "lacks the iss parameter"],
  [
    "with an error",
    (answer) => answer.set("error", "<b>access_denied"),
    "OIDC provider returned error: [<b>access_denied]",
  ],
  ["after ten minutes", () => vi.setSystemTime(Date.now() + 600_000), "has expired"],
  [
    "after the connector has changed",
    (_, rig) => rig.save({ client_secret: "s3cret-new" }),
    "changed during this login",
  ],
])("a callback %s is refused", async (_, change, cause) => {
  const rig = await startRig();
  await rig.save();
  const browser = new TestBrowser();
  const { url } = await browser.open(rig.startUrl(), CALLBACK_PATH);
  await change(url.searchParams, rig);
  await expectRefused(rig, await browser.open(url), cause);
});

test("a callback is refused in any other browser, and still works in its own", async () => {
  const rig = await startRig();
  await rig.save();
  const [own, withoutCookie, withAnother] = [new TestBrowser(), new TestBrowser(), new TestBrowser()];
  const { url } = await own.open(rig.startUrl(), CALLBACK_PATH);
  await withAnother.open(rig.startUrl(), CALLBACK_PATH);
  for (const other of [withoutCookie, withAnother])
    await expectRefused(rig, await other.open(url), "started in another browser");
  await own.open(url);
  await expect(rig.sessionOf(own)).resolves.toBeDefined();
});

test("the code of one login is refused in another", async () => {
  const rig = await startRig();
  await rig.save();
  const browser = new TestBrowser();
  const { url } = await browser.open(rig.startUrl(), CALLBACK_PATH);
  const other = await new TestBrowser("bo").open(rig.startUrl(), CALLBACK_PATH);
  url.searchParams.set("code", other.url.searchParams.get("code")!);
  await expectRefused(rig, await browser.open(url), "nonce is not the one");
});

test("an address that has used up its visits is turned away before any call or event", async () => {
  const rig = await startRig();
  await rig.save();
  const data = { key: "sso:", attempts: 1000, resetsAt: new Date(Date.now() + 60_000) };
  await rig.store.write(({ db }) => db.signInThrottle.create({ data }));
  expect((await rig.signIn()).status).toBe(429);
  expect(await rig.logins()).toEqual([]);
});

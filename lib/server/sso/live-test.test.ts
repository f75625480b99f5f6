import { createServer } from "node:https";
import { afterEach, expect, test, vi } from "vitest";
import { firstFailure, STAGE_NAMES, type LoginReport } from "@/lib/oidc/stages";
import { contextWithRules } from "@/lib/server/testing/contexts";
import { selfSignedCertificate } from "@/lib/testing/certificate";
import { readTest, startTest } from "./live-test";
import { TestBrowser } from "./testing/browser";
import { someone } from "./testing/provider";
import { serveForTest, startRig } from "./testing/rig";

const DISCOVERY = "/.well-known/openid-configuration";
const MFA = { enabled: true, client_id: "console-mfa", client_secret: "mfa-secret", request_object_mode: "signed" };
const WRITER = [{ resources: ["oidc"], verbs: ["list", "readnosecrets", "create", "update"] }];

afterEach(() => vi.useRealTimers());

function failureOf(report: LoginReport): string {
  const failure = firstFailure(report);
  return `${failure?.name}: ${failure?.cause} | ${failure?.fix}`;
}

test("a test passes every stage, is logged, and leaves no connector, account, session or secret", async () => {
  const rig = await startRig();
  const report = await rig.test();
  expect(report).toMatchObject({ state: "passed", identity: { username: "ana@example.com", roles: ["access"] } });
  expect(report.stages.map(({ name }) => name)).toEqual(STAGE_NAMES);
  const { db } = rig.store;
  const counts = [
    db.resource.count({ where: { kind: "oidc" } }),
    db.account.count(),
    db.credential.count(),
    db.secret.count(),
  ];
  expect(await Promise.all(counts)).toEqual([0, 0, 0, 0]);
  expect(await db.ssoRequest.findMany()).toMatchObject([
    { sealed: null, report: expect.not.stringContaining("s3cret") },
  ]);
  expect(await rig.logins()).toMatchObject([
    { code: "T1010I", user: "ana@example.com", tested_by: rig.host.actor.name },
  ]);
});

test("an issuer that differs by a slash", async () => {
  const rig = await startRig();
  const report = await rig.test({ issuer_url: `${rig.idp.issuer}/` });
  expect(failureOf(report)).toMatch(/^discovery: issuer does not match, by a trailing slash/);
  expect(failureOf(report)).toContain(`Set issuer_url to exactly "${rig.idp.issuer}"`);
  expect(await rig.logins()).toMatchObject([{ code: "T1011W", success: false }]);
});

test("an HS256 token against an RS256 key set", async () => {
  const configuration = { enabledJWA: { idTokenSigningAlgValues: ["RS256", "HS256"] as never } };
  const rig = await startRig({ configuration, client: { id_token_signed_response_alg: "HS256" } });
  expect(failureOf(await rig.test())).toMatch(/^signature: .*"HS256".*1 signing key \(RS256\) \| .*algorithm to RS256/);
});

test("a wrong secret, which a provider may repeat and the report does not", async () => {
  const rig = await startRig();
  rig.idp.rewrite("/token", ({ body }) => Object.assign(body, { error_description: "bad secret s3cret-wrong" }));
  const report = await rig.test({ client_secret: "s3cret-wrong" });
  expect(failureOf(report)).toMatch(
    /^token: the provider refused the client's ID or secret.*Enter client_secret again/,
  );
  expect(JSON.stringify(report)).not.toContain("s3cret");
});

test("a provider that takes the secret only in the form's body", async () => {
  const rig = await startRig({
    configuration: { clientAuthMethods: ["client_secret_post"] },
    client: { token_endpoint_auth_method: "client_secret_post" },
  });
  rig.idp.provider.use(async (context, next) => {
    if (context.path !== "/token" || !context.get("authorization")) return next();
    Object.assign(context, { status: 401, body: { error: "invalid_client" } });
  });
  expect((await rig.test()).stages[3]).toMatchObject({
    status: "passed",
    detail: expect.stringContaining("client_secret_post"),
  });
});

test("Entra's group overage", async () => {
  const rig = await startRig({ people: [someone("ana", { groups: undefined })] });
  rig.idp.forge({ _claim_names: { groups: "src1" }, _claim_sources: { src1: { endpoint: "https://graph.test" } } });
  const report = await rig.test({ entra_id_groups_provider: { group_type: "all-groups" } });
  expect(failureOf(report)).toMatch(/^roles: .*group overage.*assigned to the application/);
  expect(report.notes).toContainEqual(expect.stringContaining("Groups from Microsoft Graph are not shown"));
});

test("a provider that hangs up, is slow, redirects, sends too much, or is no provider", async () => {
  const rig = await startRig();
  const { origin } = await serveForTest((request, response) => {
    const behaviour = request.url!.split("/")[1];
    if (behaviour === "hangs-up") request.socket.destroy();
    if (behaviour === "stalls") response.write("{");
    if (behaviour === "redirects") response.writeHead(302, { location: rig.idp.issuer + DISCOVERY }).end();
    if (behaviour === "floods") response.end(" ".repeat(2 ** 21));
    if (behaviour === "html") response.end("<h1>private</h1>");
  });
  const failure = async (path: string, timeoutMs?: number) =>
    failureOf(await rig.test({ issuer_url: `${origin}/${path}` }, { timeoutMs }));
  expect(await failure("hangs-up")).toMatch(/^discovery: .* is unreachable/);
  for (const path of ["silent", "stalls"])
    expect(await failure(path, 200)).toMatch(/did not answer within 0.2 s \| The provider is slow/);
  expect(await failure("redirects")).toContain("redirects are not followed");
  expect(await failure("floods")).toContain("more than 1 MiB");
  expect(await failure("html")).toMatch(/^discovery: \S+ is not a JSON object/);
});

test("an untrusted certificate", async () => {
  const rig = await startRig({ https: createServer(selfSignedCertificate()) });
  expect(failureOf(await rig.test())).toMatch(/^discovery: the certificate of .* is not trusted.*NODE_EXTRA_CA_CERTS/);
});

test("a provider without request objects is refused before the browser is sent", async () => {
  const rig = await startRig();
  rig.idp.rewrite(DISCOVERY, ({ body }) => Object.assign(body, { request_parameter_supported: false }));
  expect(failureOf(await rig.test({ request_object_mode: "signed" }))).toMatch(
    /^authorisation: .*takes no request objects/,
  );
});

test("email, ACR and roles are all judged, though the first has failed", async () => {
  const rig = await startRig({ people: [someone("ana", { email_verified: false, groups: [] })] });
  const { stages } = await rig.test({ acr_values: "gold" });
  expect(stages.filter(({ status }) => status === "failed").map(({ name }) => name)).toEqual(["email", "acr", "roles"]);
});

test("a pattern past the limit fails the test, and does not leave it waiting", async () => {
  const rig = await startRig();
  const claims_to_roles = [{ claim: "groups", value: "a".repeat(30_000), roles: ["access"] }];
  expect(failureOf(await rig.test({ claims_to_roles }))).toMatch(
    /^roles: a pattern of \d+ characters is over the limit/,
  );
});

test("the MFA client is tested by itself, with its own request object mode and none of the first's values", async () => {
  const rig = await startRig();
  const spec = { acr_values: "gold", request_object_mode: "none", client_secret: "unused", mfa: MFA };
  const report = await rig.test(spec, { mfa: true, username: "ana@example.com" });
  expect(report.state).toBe("passed");
  expect(report.stages.slice(-3)).toMatchObject([
    { status: "skipped" },
    { name: "age", status: "passed" },
    { status: "skipped" },
  ]);
  expect(failureOf(await rig.test(spec, { mfa: true, username: "bo" }))).toContain(
    'came back for "ana@example.com", not "bo"',
  );

  const inheriting = { ...spec, mfa: { ...MFA, request_object_mode: undefined } };
  expect(failureOf(await rig.test(inheriting, { mfa: true }))).toMatch(/^authorisation: .*Request Object must be used/);
  expect((await rig.test({ ...inheriting, request_object_mode: "signed" }, { mfa: true })).state).toBe("passed");
});

test("a cluster's connector is tested at this console's own callback", async () => {
  const rig = await startRig();
  const report = await rig.test({ redirect_url: "https://cluster.test/v1/webapi/oidc/callback" });
  expect(report).toMatchObject({
    state: "passed",
    notes: expect.arrayContaining([expect.stringContaining("so the test uses")]),
  });
});

test("a saved secret is lent to a test only for the same issuer, and only writers may test", async () => {
  const rig = await startRig();
  await rig.save();
  const writer = contextWithRules(rig.host, WRITER);
  const reader = contextWithRules(rig.host, [{ resources: ["oidc"], verbs: ["list", "read"] }]);
  expect((await rig.test({ client_secret: "" }, {}, writer)).state).toBe("passed");
  await expect(rig.test({ client_secret: "", issuer_url: rig.origin }, {}, writer)).rejects.toThrow(
    "enter the client secrets",
  );
  await expect(rig.test({}, {}, reader)).rejects.toThrow("access denied");
});

test("a test's link serves one browser, its report one reader, and both expire", async () => {
  const rig = await startRig();
  const { id, url } = (await startTest(rig.host, { text: rig.idp.connector(), origin: rig.origin })).visit!;
  await new TestBrowser().open(url, "/auth");
  expect((await new TestBrowser().open(url)).text).toContain("was opened in another browser");
  await expect(readTest(contextWithRules(rig.host, WRITER), id)).rejects.toThrow("someone else's");
  expect((await readTest(rig.host, id)).state).toBe("waiting");
  vi.setSystemTime(Date.now() + 600_000);
  expect(failureOf(await readTest(rig.host, id))).toMatch(/^authorisation: the provider did not send the browser back/);
});

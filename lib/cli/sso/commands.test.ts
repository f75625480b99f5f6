import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { runCommand } from "@/lib/cli/testing/run-command";
import { readResourcesOrThrow } from "@/lib/resources/read";
import { authenticate } from "@/lib/server/auth/authenticate";
import { rememberUrl } from "@/lib/server/console-url";
import { TestBrowser } from "@/lib/server/sso/testing/browser";
import { startRig, type Rig } from "@/lib/server/sso/testing/rig";

let rig: Rig;

beforeEach(async () => {
  vi.stubEnv("DATABASE_URL", "");
  rig = await startRig();
  vi.stubEnv("GATEHOUSE_DATA_DIR", rig.store.dataDir);
  await rememberUrl(rig.store.dataDir, rig.origin);
});
afterEach(() => vi.unstubAllEnvs());

function file(name: string, content: string | Buffer): string {
  writeFileSync(join(rig.store.dataDir, name), content);
  return join(rig.store.dataDir, name);
}

/** Runs a command, and follows the link that it prints. */
async function runWithBrowser(args: string[], stdin?: string) {
  const browser = new TestBrowser();
  let page: Promise<{ text: string }> | undefined;
  const result = await runCommand([...args, "--browser=none"], stdin, (text) => {
    const link = /http\S+ticket=\w+/.exec(text)?.[0];
    if (link) page = browser.open(link);
  });
  return { ...result, browser, page: await page };
}

describe("sso configure oidc", () => {
  const configure = (...flags: string[]) =>
    runCommand(["sso", "configure", "oidc", "--issuer-url", rig.idp.issuer, "--secret", "S", ...flags]);

  test("prints what tctl would, and stores nothing", async () => {
    const { stdout, exitCode } = await configure(
      "-p",
      "okta",
      "--id",
      "I",
      "--scope",
      "groups",
      "-r",
      "groups,admins,access,editor",
    );
    expect(exitCode).toBe(0);
    expect(stdout).toBe(`kind: oidc
metadata:
  name: okta
spec:
  claims_to_roles:
  - claim: groups
    roles:
    - access
    - editor
    value: admins
  client_id: I
  client_secret: S
  display: Okta
  issuer_url: ${rig.idp.issuer}
  provider: okta
  redirect_url: ${rig.origin}/v1/webapi/oidc/callback
  scope:
  - groups
version: v3
`);
    expect(await rig.store.db.resource.count({ where: { kind: "oidc" } })).toBe(0);
  });

  test("Google's flags choose its preset", async () => {
    const flags = [
      "--google-id",
      "1",
      "--google-acc-uri",
      "file:///a.json",
      "--google-admin",
      "a@example.com",
      "--google-legacy",
    ];
    const { stdout } = await configure(...flags, "-r", "groups,a,gone", "--ignore-missing-roles");
    expect(readResourcesOrThrow(stdout).resources[0].value).toMatchObject({
      version: "v2",
      metadata: { name: "google" },
      spec: { client_id: "1.apps.googleusercontent.com", display: "Google" },
    });
  });

  test.each([
    ["-n a --id I -r groups,devs", 2, "Too few elements separated with comma."],
    ["--id I -r groups,devs,access", 2, "--name is required"],
    ["-n local --id I -r groups,devs,access", 2, "reserved name"],
    ["-n a -r groups,devs,access", 2, "--id is required"],
    ["-p google --google-id 1 -r hd,a,access", 2, "needs a service account"],
    ["-n a --id I -r groups,devs,gone", 1, 'claims-to-roles references non-existing role: "gone"'],
  ])("%s is refused", async (flags, exitCode, message) => {
    expect(await configure(...flags.split(" "))).toEqual({
      exitCode,
      stdout: "",
      stderr: expect.stringContaining(message),
    });
  });

  test("discovery must load, unless it is offline", async () => {
    const flags = ["-n", "a", "--id", "I", "-r", "groups,devs,access", "--issuer-url", `${rig.idp.issuer}/wrong`];
    expect((await configure(...flags)).stderr).toContain("Failed to load .well-known/openid-configuration");
    expect((await configure(...flags, "--offline")).exitCode).toBe(0);
  });
});

describe("sso map", () => {
  const CLAIMS = '{"email": "ana@example.com", "groups": ["devs"], "admin": true}';

  test("gives the same for claims as people save them", async () => {
    const connector = file("c.yaml", rig.idp.connector());
    for (const claims of [CLAIMS, `\ufeff${CLAIMS}\r\n`, Buffer.from(`\ufeff${CLAIMS}`, "utf16le")]) {
      const { stdout, exitCode } = await runCommand(["sso", "map", connector, "--claims", "-", "--json"], claims);
      expect(exitCode).toBe(0);
      expect(JSON.parse(stdout)).toEqual({
        username: "ana@example.com",
        roles: ["access"],
        traits: { email: ["ana@example.com"], groups: ["devs"] },
        warnings: [expect.stringContaining('claim "admin" is dropped')],
      });
    }
  });

  test("shows rules, mappings and reach from one file", async () => {
    const text = [
      rig.idp.connector(),
      "{kind: login_rule, version: v1, metadata: {name: l}, spec: {traits_map: {groups: [external.groups], logins: [email.local(external.email)]}}}",
      "{kind: role, version: v7, metadata: {name: access}, spec: {allow: {logins: ['{{external.logins}}'], node_labels: {env: dev}}}}",
      ...["dev", "prod"].map((env) => `{kind: node, version: v2, metadata: {name: ${env}-1, labels: {env: ${env}}}}`),
    ].join("\n---\n");
    const { stdout } = await runCommand(["sso", "map", "-", "--claims", file("claims.json", CLAIMS)], text);
    expect(stdout).toContain('+ logins: "ana"');
    expect(stdout).toContain("node: 1 of 2\n    dev-1 as ana");
  });

  test("exits with 1 for a refusal and 2 for bad claims, and lets no claim steer the terminal", async () => {
    const map = (claims: string) =>
      runCommand(["sso", "map", file("c.yaml", rig.idp.connector()), "--claims", "-"], claims);
    const refused = await map('{"email": "a\\u001b[2J\\nRoles: editor"}');
    expect(refused).toMatchObject({ exitCode: 1, stdout: expect.stringContaining("No roles mapped") });
    expect(refused.stdout).not.toMatch(/\u001b|^Roles: editor/m);
    expect((await map("nonsense")).exitCode).toBe(2);
  });
});

describe("sso test", () => {
  test("goes through the running console", async () => {
    const { stdout, exitCode } = await runWithBrowser(["sso", "test"], rig.idp.connector());
    expect(exitCode).toBe(0);
    expect(stdout).toMatch(/^Signature +ok +RS256/m);
    expect(stdout).toContain("Success! Logged in as: ana@example.com");
    expect(stdout).toContain("[OIDC] Claims:");
    expect(await rig.store.db.account.count()).toBe(0);
  });

  test("takes the callback by itself when no console runs, and fails as tctl does", async () => {
    await rig.stopConsole();
    const connector = rig.idp.connector({ client_secret: "wrong", request_object_mode: "signed" });
    const { stdout, stderr, exitCode, page } = await runWithBrowser(["sso", "test"], connector);
    expect(exitCode).toBe(1);
    expect(stdout).toContain("Failure!\nLogin error: the provider refused the client's ID or secret");
    expect(stderr).toContain("ERROR: SSO flow failed.");
    expect(page?.text).toContain("The test failed");
  });
});

describe("login", () => {
  const out = () => join(rig.store.dataDir, "me");
  const logIn = (...flags: string[]) => runWithBrowser(["login", "--addr", rig.origin, "--out", out(), ...flags]);

  test("writes a token that lasts for --ttl, and leaves the browser neither it nor a session", async () => {
    await rig.save();
    const { exitCode, browser, page } = await logIn("--ttl", "1h");
    expect([exitCode, statSync(out()).mode & 0o777]).toEqual([0, 0o600]);
    const secret = readFileSync(out(), "utf8").trim();
    expect((await authenticate(rig.store, { kind: "token", secret })).actor.name).toBe("ana@example.com");
    const [credential, ...others] = await rig.store.db.credential.findMany();
    expect(others).toEqual([]);
    expect(credential.expiresAt.getTime()).toBeLessThanOrEqual(Date.now() + 3_600_000);
    expect(page?.text).toContain("You are signed in");
    expect(browser.visited.join()).not.toMatch(new RegExp(`${secret}|secret_key`));
  });

  test("a refusal reaches the terminal, and no file is written", async () => {
    await rig.save({ acr_values: "gold" });
    expect(await logIn()).toMatchObject({ exitCode: 1, stderr: expect.stringContaining("acr claim does not exist") });
    expect(existsSync(out())).toBe(false);
  });

  test("--callback is held to client_redirect_settings", async () => {
    const flags = [
      "login",
      "--addr",
      rig.origin,
      "--out",
      out(),
      "--browser=none",
      "--bind-addr",
      "127.0.0.1:0",
      "--callback",
    ];
    await rig.save({ client_redirect_settings: { allowed_https_hostnames: ["*.dev.test"] } });
    const refused = await runCommand([...flags, "https://other.test"]);
    expect(refused).toMatchObject({
      exitCode: 1,
      stderr: expect.stringContaining("unknown custom client redirect URL hostname"),
    });
    expect(await rig.store.db.ssoRequest.count()).toBe(0);

    // The test stands in for the proxy at that name, and passes the browser's request on to the listener.
    let relayed: Promise<string> | undefined;
    let listening: string | undefined;
    const allowed = await runCommand([...flags, "box.dev.test"], "", (text) => {
      listening ??= /Listening on (\S+)/.exec(text)?.[1];
      const link = /http\S+ticket=\w+/.exec(text)?.[0];
      if (!link) return;
      relayed = new TestBrowser().open(link, "/callback").then(async ({ url }) => {
        await fetch(`http://${listening}/callback${url.search}`);
        return url.origin;
      });
    });
    expect([allowed.exitCode, await relayed]).toEqual([0, "https://box.dev.test"]);
  });
});

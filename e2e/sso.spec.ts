import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:https";
import { join } from "node:path";
import type { Page } from "@playwright/test";
import { SECRET, someone, startTestProvider, type TestProviderOptions } from "@/lib/server/sso/testing/provider";
import { selfSignedCertificate } from "@/lib/testing/certificate";
import { PASSWORD } from "./support/accounts";
import { pasteInto } from "./support/editor";
import { BIN, runGatehouse, startServer } from "./support/server";
import { test as base, expect, expectAccessible, visit } from "./support/test";

const test = base.extend<{ idpOptions: TestProviderOptions; idp: Awaited<ReturnType<typeof startTestProvider>> }>({
  idpOptions: [{}, { option: true }],
  idp: async ({ server, idpOptions }, provide) => {
    const idp = await startTestProvider(server.url, idpOptions);
    await provide(idp);
    await idp.close();
  },
});

const yaml = (page: Page) => page.getByRole("textbox", { name: "YAML", exact: true });
const field = (page: Page, label: string) => page.getByLabel(label, { exact: true });

async function signInAtProvider(page: Page, person: string): Promise<void> {
  const opening = page.context().waitForEvent("page");
  await page.getByRole("link", { name: "Sign in at the provider" }).click();
  const tab = await opening;
  await tab.getByRole("link", { name: person, exact: true }).click();
  await expect(tab.getByRole("heading")).toHaveText(/The test (passed|failed)/);
  await tab.close();
}

test.describe("with a provider that demands PKCE and a signed request object", () => {
  test.use({
    idpOptions: { client: { require_signed_request_object: true }, configuration: { pkce: { required: () => true } } },
  });

  test("a connector is built, tested, saved, made the default and signed in with", async ({
    page,
    context,
    server,
    idp,
  }) => {
    await visit(page, "/sso");
    await page.getByRole("link", { name: /Generic/ }).click();
    await field(page, "Button label").fill("Acme");
    await field(page, "Issuer URL").fill(`${idp.issuer}/`);
    await field(page, "Client ID").fill("console");
    await field(page, "Client secret").fill(SECRET);
    await field(page, "Scopes").fill("groups");
    await field(page, "Scopes").press("Enter");
    await field(page, "PKCE").selectOption("enabled");
    await field(page, "Request").selectOption("signed");
    await expect(yaml(page)).toContainText("request_object_mode: signed");
    await expect(yaml(page)).not.toContainText("s3cret");
    await expectAccessible(page);

    await page.getByRole("tab", { name: "Live test" }).click();
    await page.getByRole("button", { name: "Start test" }).click();
    await expect(page.getByRole("list", { name: "Stages" })).toContainText("by a trailing slash");
    await page.getByRole("tab", { name: "Build" }).click();
    await field(page, "Issuer URL").fill(idp.issuer);
    await page.getByRole("tab", { name: "Live test" }).click();
    await page.getByRole("button", { name: "Test again" }).click();
    await signInAtProvider(page, "ana");
    await expect(page.getByText("Passed, as ana@example.com")).toBeVisible();
    await expect(page.getByRole("list", { name: "Stages" })).toContainText("with PKCE and a signed request object");
    await expectAccessible(page);
    expect(await server.cli(["users", "ls"])).not.toContain("ana");

    await page.getByRole("button", { name: "Save" }).click();
    await page.getByRole("button", { name: "Set as default" }).click();
    await expect(page.getByRole("button", { name: "Unset default" })).toBeVisible();

    await page.getByRole("link", { name: "sso", exact: true }).click();
    await expect(field(page, "Client secret")).toHaveValue("");
    await field(page, "Button label").fill("Acme ID");
    expect(await page.content()).not.toContain("s3cret");
    await page.getByRole("button", { name: "Save" }).click();
    await expect(page.getByRole("table", { name: "Connectors" })).toBeVisible();

    await page.goto("about:blank");
    await context.clearCookies();
    await visit(page, "/profile");
    await expectAccessible(page);
    await page.getByRole("link", { name: "Continue with Acme ID" }).click();
    await page.getByRole("link", { name: "ana", exact: true }).click();
    await expect(page).toHaveURL("/profile");
    await expect(page.getByRole("main")).toContainText("ana@example.com");

    await page.goto("about:blank");
    await context.clearCookies();
    await visit(page, "/sign-in");
    await field(page, "Username").fill("admin");
    await field(page, "Password").fill(PASSWORD);
    await page.getByRole("button", { name: "Sign in", exact: true }).click();
    await expect(page).toHaveURL("/");
    expect(server.output()).not.toContain("s3cret");
  });
});

test("the YAML drives the form, mistakes show in both, and the MFA client is tested by itself", async ({
  page,
  idp,
}) => {
  await visit(page, "/sso/new?preset=keycloak");
  const claims_to_roles = [
    { claim: "groups", value: "*", roles: ["$1"] },
    { claim: "groups", value: "devs", roles: ["acess"] },
  ];
  const mfa = { enabled: true, client_id: "console-mfa", client_secret: "mfa-secret", request_object_mode: "signed" };
  await pasteInto(page, "YAML", idp.connector({ claims_to_roles, mfa }));
  await expect(field(page, "MFA client ID")).toBeVisible();
  await expect(field(page, "Value 2")).toHaveValue("devs");
  const problems = page.getByRole("list", { name: "Problems" });
  await expect(problems).toContainText("lets the provider pick any role");
  await expect(problems).toContainText("did you mean access?");
  await page.getByRole("button", { name: "Remove mapping 1" }).click();
  await expect(problems).not.toContainText("any role");
  await page.getByRole("button", { name: "Add mapping" }).click();
  await field(page, "Roles 2").fill("auditor");
  await field(page, "Roles 2").press("Enter");
  await expect(yaml(page)).toContainText("auditor");

  await page.getByRole("tab", { name: "Live test" }).click();
  await page.getByRole("radio", { name: "MFA client" }).click();
  await page.getByRole("button", { name: "Start test" }).click();
  await signInAtProvider(page, "bo");
  await expect(page.getByRole("list", { name: "Stages" })).toContainText('It confirms "bo@example.com"');
});

test.describe("signed out", () => {
  test.use({
    signedIn: false,
    expectedErrors: /403/,
    idpOptions: { people: [someone("ana"), someone("eve", { groups: ["<b>"] })] },
  });

  test("a refusal says why, and a callback cannot be replayed", async ({ page, context, server, idp }) => {
    await server.cli(["create"], idp.connector());
    const signIn = async (person: string) => {
      await visit(page, "/sign-in");
      await page.getByRole("link", { name: "Continue with corp" }).click();
      const callback = page.waitForRequest(/oidc\/callback\?code/);
      await page.getByRole("link", { name: person, exact: true }).click();
      return (await callback).url();
    };
    await signIn("eve");
    await expect(page.getByRole("main")).toContainText("No roles mapped from claims");
    await expectAccessible(page);

    const callback = await signIn("ana");
    await expect(page).toHaveURL("/");
    await page.goto("about:blank");
    await context.clearCookies({ name: "gatehouse_session" });
    await page.goto(callback);
    await expect(page.getByRole("main")).toContainText("this login was used already");
    expect((await context.cookies()).map(({ name }) => name)).not.toContain("gatehouse_session");
  });

  test("gatehouse login gets an identity, with which sso test runs on the remote console", async ({
    page,
    server,
    idp,
  }) => {
    await server.cli(
      ["create"],
      idp.connector({ claims_to_roles: [{ claim: "groups", value: "devs", roles: ["editor"] }] }),
    );
    const target = ["--addr", server.url, "--identity", join(server.dataDir, "me")];
    async function throughBrowser(args: string[], stdin?: string) {
      const child = spawn(process.execPath, [BIN, ...args, ...target, "--browser=none"]);
      const closed = once(child, "close");
      let output = "";
      for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
      child.stdin.end(stdin);
      try {
        await expect.poll(() => output).toMatch(/ticket=\w+\n/);
        await page.goto(/http\S+ticket=\w+/.exec(output)![0]);
        await page.getByRole("link", { name: "ana", exact: true }).click();
        expect((await closed)[0], output).toBe(0);
        return output;
      } finally {
        child.kill();
      }
    }
    await throughBrowser(["login"]);
    await expect(page.getByRole("heading")).toHaveText("You are signed in");
    expect(readFileSync(target[3], "utf8")).toMatch(/^gatehouse_token_\w+\n$/);
    expect(await runGatehouse(["get", "oidc/corp", ...target], {})).toContain('client_secret: ""');
    expect(await runGatehouse(["get", "oidc/corp", "--with-secrets", ...target], {})).toContain("s3cret");
    expect(await throughBrowser(["sso", "test"], idp.connector({}, "unsaved"))).toContain(
      "Success! Logged in as: ana@example.com",
    );
  });
});

base(
  "a provider on https is trusted through NODE_EXTRA_CA_CERTS, and its userinfo is merged",
  async ({ browser }, testInfo) => {
    const certificate = selfSignedCertificate();
    mkdirSync(testInfo.outputDir, { recursive: true });
    writeFileSync(testInfo.outputPath("ca.pem"), certificate.cert);
    const server = await startServer([], { NODE_EXTRA_CA_CERTS: testInfo.outputPath("ca.pem") });
    // This provider keeps the address and the groups out of the ID token.
    const idp = await startTestProvider(server.url, {
      https: createServer(certificate),
      configuration: { conformIdTokenClaims: true },
    });
    const page = await browser.newPage({ ignoreHTTPSErrors: true });
    try {
      await server.cli(["create"], idp.connector());
      await visit(page, `${server.url}/profile`);
      await page.getByRole("link", { name: "Continue with corp" }).click();
      await page.getByRole("link", { name: "ana", exact: true }).click();
      await expect(page.getByRole("main")).toContainText("ana@example.com");
    } finally {
      await Promise.all([page.close(), idp.close(), server.stop()]);
    }
  },
);

test.describe("with the sample data", () => {
  test.use({ demo: true });

  test("a live test's claims go to the dry run, which shows reach and near misses", async ({ page }) => {
    await visit(page, "/sso/connectors/sample?tab=test");
    await page.getByRole("button", { name: "Start test" }).click();
    const opening = page.context().waitForEvent("page");
    await page.getByRole("link", { name: "Sign in at the provider" }).click();
    await (await opening).getByRole("link", { name: /^Chen/ }).click();
    await page.getByRole("button", { name: "Dry run with these claims" }).click();
    const outcome = page.getByRole("region", { name: "Dry run" });
    await expect(outcome).toContainText("Would sign in as chen@example.com");
    await expect(outcome).toContainText(/[1-9]\d* of \d+ nodes/);
    await expectAccessible(page);

    await field(page, "Claims or ID token").fill(
      '{"email": "a@example.com", "groups": ["Engineering"], "admin": true}',
    );
    await expect(outcome).toContainText("a@example.com would be refused");
    await expect(outcome).toContainText('case-insensitively and would have yielded "developer" role');
    await expect(outcome).toContainText("it is the boolean true");
  });

  test("a login rule is tried as it is typed, and saved once it can run", async ({ page }) => {
    const rule = (expression: string) =>
      `kind: login_rule\nversion: v1\nmetadata: {name: pager}\nspec:\n  priority: 5\n  traits_expression: '${expression}'\n`;
    await visit(page, "/login-rules");
    await page.getByRole("link", { name: "New rule" }).click();
    await pasteInto(page, "YAML", rule('external.add_value("groups", "on-call")'));
    await expect(page.getByRole("list", { name: "Problems" })).toContainText("did you mean add_values()?");
    await expect(page.getByRole("button", { name: "Save" })).toBeDisabled();
    await pasteInto(page, "YAML", rule('external.add_values("groups", "on-call")'));
    await expect(page.getByRole("region", { name: "Dry run" }).getByRole("status")).toContainText("on-call");
    await expectAccessible(page);
    await page.getByRole("button", { name: "Save" }).click();
    await expect(page.getByRole("table", { name: "Login rules" }).getByRole("link")).toHaveText([
      "logins-and-teams",
      "pager",
    ]);
  });
});

import type { Page } from "@playwright/test";
import { createAccount, linkIn, PASSWORD, signInAs } from "./support/accounts";
import { expect, expectAccessible, test, visit } from "./support/test";

const signedInAs = (page: Page, name: string) => page.getByRole("button", { name: `Signed in as ${name}` });
const refusal = (page: Page) => page.locator("form").getByRole("alert");

async function signIn(page: Page, name: string, password: string) {
  await page.getByLabel("Username").fill(name);
  await page.getByLabel("Password").fill(password);
  await page.getByRole("button", { name: "Sign in" }).click();
}

async function addRole(page: Page, role: string) {
  await page.getByLabel("Roles", { exact: true }).fill(role);
  await page.getByRole("option", { name: role }).click();
  await page.getByRole("dialog").getByRole("heading").last().click();
}

test.describe("a visitor", () => {
  test.use({ signedIn: false, expectedErrors: /Cross-Origin-Opener-Policy header has been ignored/ });

  test("sets the console up with the printed link, which works once", async ({ page, server }) => {
    await visit(page, "/");
    await expect(page.getByText("Open the set-up link")).toBeVisible();

    await visit(page, linkIn(server.output()));
    await expectAccessible(page);
    await page.getByLabel("Username").fill("ada");
    await page.getByLabel("Password").fill(PASSWORD);
    await page.getByRole("button", { name: "Create account" }).click();
    await expect(signedInAs(page, "ada")).toBeVisible();

    await visit(page, linkIn(server.output()));
    await expect(page.getByRole("heading", { name: "This link has been used" })).toBeVisible();
  });

  test("signs in on plain http under a host name, lands where they were going, and signs out", async ({
    page,
    server,
  }) => {
    await createAccount(server, "ada");
    const origin = server.url.replace("127.0.0.1", "gatehouse.test");
    await visit(page, `${origin}/accounts?q=ada`);
    await signIn(page, "ada", "not the password");
    await expect(refusal(page)).toHaveText("invalid username or password");
    await expectAccessible(page);

    await signIn(page, "ada", PASSWORD);
    await expect(page).toHaveURL(`${origin}/accounts?q=ada`);
    await page.locator("html[data-hydrated]").waitFor();
    const [{ name, value, httpOnly, sameSite }] = await page.context().cookies();
    expect({ httpOnly, sameSite }).toEqual({ httpOnly: true, sameSite: "Lax" });

    await signedInAs(page, "ada").click();
    await page.getByRole("menuitem", { name: "Sign out" }).click();
    await expect(page.getByRole("heading", { name: "Sign in" })).toBeVisible();
    const replayed = await fetch(`${server.url}/api/v1/resources/role`, { headers: { Cookie: `${name}=${value}` } });
    expect(replayed.status).toBe(401);
  });

  test("gets back in through the host's command line", async ({ page, server }) => {
    await createAccount(server, "ada");
    await visit(page, linkIn(await server.cli(["users", "reset", "ada"])));
    await page.getByLabel("Password").fill("a new and longer one");
    await page.getByRole("button", { name: "Set password" }).click();
    await expect(signedInAs(page, "ada")).toBeVisible();
  });
});

test("an invited person has the roles they were given, until those are changed or the account goes", async ({
  page,
  browser,
  server,
}) => {
  await visit(page, "/accounts");
  await page.getByRole("button", { name: "Invite" }).click();
  await page.getByLabel("Username").fill("zoë@example.com");
  await addRole(page, "auditor");
  await page.getByRole("button", { name: "Add a trait" }).click();
  await page.getByLabel("Name of trait 1").fill("team");
  await page.getByLabel("Values of trait 1").fill("security");
  await page.keyboard.press("Enter");
  await expectAccessible(page);
  await page.getByRole("button", { name: "Create invitation" }).click();
  const link = await page.getByRole("dialog").locator("code").innerText();
  await page.getByRole("button", { name: "Done" }).click();

  const guest = await browser.newPage();
  await visit(guest, link);
  await guest.getByLabel("Password").fill(PASSWORD);
  await guest.getByRole("button", { name: "Create account" }).click();
  await expect(signedInAs(guest, "zoë@example.com")).toBeVisible();
  expect((await guest.goto(`${server.url}/accounts`))?.status()).toBe(403);

  await page.getByRole("link", { name: "zoë@example.com" }).click();
  await expect(page.getByText("team: security")).toBeVisible();
  await expectAccessible(page);
  await page.getByRole("button", { name: "Edit roles" }).click();
  await addRole(page, "editor");
  await page.getByRole("button", { name: "Save" }).click();
  await expect(page.getByRole("dialog")).toBeHidden();
  expect((await guest.reload())?.status()).toBe(200);

  await page.getByRole("button", { name: "Delete", exact: true }).click();
  await page.getByRole("button", { name: "Delete account" }).click();
  await expect(page).toHaveURL("/accounts");
  await expect(page.getByRole("link", { name: "zoë@example.com" })).toBeHidden();
  await guest.reload();
  await expect(guest.getByRole("heading", { name: "Sign in" })).toBeVisible();
  await guest.close();
});

test("the last administrator cannot give the role up, and keeps their draft", async ({ page }) => {
  await visit(page, "/accounts/admin");
  await page.getByRole("button", { name: "Edit roles" }).click();
  await page.getByRole("button", { name: "Remove gatehouse-admin" }).click();
  await page.getByRole("button", { name: "Save" }).click();
  await expect(refusal(page)).toContainText("nobody able to administer");
  await expect(page.getByRole("button", { name: "Remove gatehouse-admin" })).toBeHidden();
});

test("a token from the page works until it is revoked", async ({ page, context, server }) => {
  await signInAs(context, server, "grace", ["access"]);
  await visit(page, "/tokens");
  await page.getByRole("button", { name: "New token" }).click();
  await page.getByLabel("Purpose").fill("Inventory report");
  await page.getByRole("button", { name: "Create token" }).click();
  const headers = { Authorization: `Bearer ${await page.getByText(/^gatehouse_token_/).innerText()}` };
  await page.getByRole("button", { name: "Done" }).click();
  const status = async (kind: string) => (await fetch(`${server.url}/api/v1/resources/${kind}`, { headers })).status;
  expect([await status("node"), await status("role")]).toEqual([200, 403]);
  await expectAccessible(page);

  await page.getByRole("button", { name: "Revoke Inventory report" }).click();
  await page.getByRole("button", { name: "Revoke token" }).click();
  await expect(page.getByRole("heading", { name: "No tokens" })).toBeVisible();
  expect(await status("node")).toBe(401);
});

test("changing the password ends the other sessions", async ({ page, browser, server }) => {
  const other = await browser.newPage();
  await visit(other, `${server.url}/sign-in`);
  await signIn(other, "admin", PASSWORD);
  await expect(signedInAs(other, "admin")).toBeVisible();

  await visit(page, "/profile");
  const sessions = page.getByRole("table", { name: "Sessions" }).locator("tbody tr");
  await expect(sessions).toHaveCount(2);
  await page.getByRole("button", { name: "Change password" }).click();
  await page.getByLabel("Current password").fill(PASSWORD);
  await page.getByLabel("New password").fill("a new and longer one");
  await page.keyboard.press("Enter");
  await expect(sessions).toHaveCount(1);

  await other.reload();
  await signIn(other, "admin", "a new and longer one");
  await expect(signedInAs(other, "admin")).toBeVisible();
  await other.close();
});

/** The main jobs, done without a pointer: nothing here clicks, fills or sets the focus. */
import type { Locator, Page } from "@playwright/test";
import { answering, setupText, startStandIn } from "@/lib/server/summaries/testing/stand-in";
import { fixturePath } from "@/lib/testing/fixtures";
import { linkIn, PASSWORD } from "./support/accounts";
import { activate, expectFocusInPage, goTo, tabTo, typeInto } from "./support/keyboard";
import { LAPTOP, PHONE } from "./support/page-checks";
import { expect, test, visit } from "./support/test";

const byRole = (role: Parameters<Page["getByRole"]>[0]) => (within: Page | Locator, name: string | RegExp) =>
  within.getByRole(role, { name, exact: true });
const [button, link, combobox, textbox] = (["button", "link", "combobox", "textbox"] as const).map(byRole);
const heading = (page: Page) => page.getByRole("heading", { level: 1 });

test.use({ viewport: LAPTOP });
test.describe.configure({ timeout: 240_000 });

test.describe("a new administrator", () => {
  test.use({ signedIn: false });

  test("sets up, imports, compares, invites someone and makes a token", async ({ page, server }) => {
    await visit(page, linkIn(server.output()));
    await typeInto(page.getByLabel("Username"), "ada");
    await typeInto(page.getByLabel("Password", { exact: true }), `${PASSWORD}\n`);
    await expect(heading(page)).toContainText("Know what a role change does");
    await page.locator("html[data-hydrated]").waitFor();

    await activate(link(page, "Skip to content"));
    await activate(link(page, "Import resources"));
    await expect(heading(page)).toBeFocused();
    // Early, as the browser is told to intercept the dialog without being waited for.
    const choosing = page.waitForEvent("filechooser");
    await tabTo(page.getByLabel("Files to import"));
    await page.keyboard.press("Space");
    await (await choosing).setFiles(fixturePath("cluster/get/roles.yaml"));
    await activate(button(page, "Import 17 resources"));
    await expect(heading(page)).toHaveText("Roles");
    await expect(heading(page)).toBeFocused();

    await goTo(page, "Compare");
    await typeInto(combobox(page, "First roles"), "dev\n");
    await typeInto(combobox(page, "Second roles"), "prod-admin\n");
    await expect(page.getByRole("heading", { name: "Incomparable" })).toBeVisible({ timeout: 60_000 });
    await tabTo(page.getByRole("tab", { name: /Reach/ }));
    await page.keyboard.press("ArrowRight");
    await expect(page).toHaveURL(/aspect=listing/);

    await goTo(page, "Accounts");
    await activate(button(page, "Invite"));
    await typeInto(page.getByLabel("Username"), "bo");
    await typeInto(combobox(page, "Roles"), "auditor\n");
    await activate(button(page, "Create invitation"));
    await expect(page.getByRole("dialog")).toContainText("/invite?token=");
    await activate(button(page, "Done"));
    await expect(button(page, "Invite")).toBeFocused();

    await goTo(page, "API tokens");
    await activate(button(page, "New token"));
    await typeInto(page.getByLabel("Purpose"), "CI\n");
    await activate(button(page, "Done"));
    await expect(button(page, "New token")).toBeFocused();
    await activate(button(page, /^Revoke/));
    await activate(button(page.getByRole("dialog"), /^Revoke/));
    await expect(page.getByText("No tokens")).toBeVisible();
    await expectFocusInPage(page);
  });
});

test.describe("with the sample data", () => {
  test.use({ demo: true });

  test("a role is edited and its proof read, a policy written, and access explained", async ({ page }) => {
    await visit(page, "/resources/role?q=tester");
    await page.keyboard.type("j\n");
    await expect(page.getByRole("complementary", { name: "qa" })).toBeFocused();
    await activate(link(page, "Edit"));
    await typeInto(combobox(page, "Logins"), "guest\n");
    const effect = page.getByRole("region", { name: "Effect" });
    await expect(effect.getByRole("heading")).toHaveText("Adds access", { timeout: 60_000 });
    await activate(button(effect, "Why?"));
    await expect(page.getByRole("dialog")).toContainText("guest");
    await page.keyboard.press("Escape");
    await expect(button(effect, "Why?")).toBeFocused();
    await page.keyboard.press("Control+s");
    await expect(page.getByRole("group", { name: "YAML of qa" })).toContainText("guest");
    await expect(heading(page)).toBeFocused();

    await goTo(page, "New policy");
    const editor = textbox(page, "YAML");
    await expect(page.getByRole("region", { name: "Verdict" })).toContainText("Broken");
    // Tab passes through an editor until a key is pressed in it. From then on it indents, until Escape.
    await tabTo(editor);
    await page.keyboard.press("Tab");
    await expect(editor).not.toBeFocused();
    await tabTo(editor, "Shift+Tab");
    for (const key of ["Control+End", "Tab"]) await page.keyboard.press(key);
    await page.keyboard.type("# typed");
    await expect(editor).toContainText("# typed");
    for (const key of ["Escape", "Shift+Tab", "Enter"]) await page.keyboard.press(key);
    await expect(page.getByRole("listitem", { name: "new-policy" })).toContainText("Broken");

    await goTo(page, "Explorer", "Access explorer");
    await typeInto(combobox(page, "User"), "kofi\n");
    await typeInto(combobox(page, "Resource"), "node/checkout-1.prod.us-east-1\n");
    await expect(page.getByRole("region", { name: /^Can kofi/ })).toContainText("Refused");
    await activate(button(page, "Remove team=payments"));
    await expect(page.getByRole("region", { name: /^Can kofi/ })).toContainText("Allowed");
    await expect(combobox(page, "Labels")).toBeFocused();
  });

  test("someone is locked and unlocked, and the audit log shows it", async ({ page }) => {
    await visit(page, "/");
    await goTo(page, "New lock");
    await typeInto(combobox(page, "User to lock"), "kofi\n");
    await activate(button(page, "Lock kofi"));
    const panel = page.getByRole("complementary", { name: "Lock on user kofi" });
    await expect(panel).toBeFocused();
    await activate(button(panel, "Expire now"));
    await activate(button(page, "Expire lock"));
    await expect(panel).toBeHidden();
    await expectFocusInPage(page);

    await goTo(page, "Audit log");
    await page.keyboard.type("/kofi admin");
    await expect(page).toHaveURL(/q=kofi\+admin/);
    const row = page.getByRole("table", { name: "Events" }).getByRole("link").first();
    await page.keyboard.press("ArrowDown");
    await page.keyboard.press("Enter");
    await expect(page.getByRole("complementary", { name: "lock.created" })).toBeFocused();
    await page.keyboard.press("Escape");
    await expect(row).toBeFocused();
  });

  test("a connector is changed, tested against the sample provider and saved", async ({ page, context }) => {
    await visit(page, "/sso");
    await page.keyboard.type("j\n");
    await activate(button(page, "Add mapping"));
    await expect(combobox(page, "Claim 4")).toBeFocused();
    await typeInto(textbox(page, "Value 4"), "on-call");
    await typeInto(combobox(page, "Roles 4"), "auditor\n");
    await tabTo(page.getByRole("tab", { name: "Build" }), "Shift+Tab");
    await page.keyboard.press("End");
    await activate(button(page, "Start test"));
    const opening = context.waitForEvent("page");
    await activate(link(page, "Sign in at the provider"));
    const provider = await opening;
    await activate(link(provider, /^Chen/));
    await expect(provider.getByRole("heading")).toHaveText("The test passed");
    await provider.close();
    await expect(page.getByRole("status").filter({ hasText: "Passed, as chen@example.com" })).toBeVisible();
    await expectFocusInPage(page);
    await activate(button(page, "Save"), "Shift+Tab");
    await expect(heading(page)).toHaveText("Single sign-on");
  });

  test("a recording is found, played, searched and summarised", async ({ page, server }) => {
    const model = await startStandIn(answering());
    await server.cli(["create", "-"], setupText(model.url));
    await visit(page, "/recordings");
    await page.keyboard.type("/journalctl");
    await activate(page.getByRole("list", { name: "Recordings that match" }).getByRole("link").first());
    const screen = page.locator(".xterm-rows");
    await expect(screen).toContainText("journalctl");
    await expectFocusInPage(page);
    await tabTo(textbox(page, "Recorded terminal"));
    await page.keyboard.press("Space");
    await expect(button(page, /^Pause/)).toBeVisible();
    await page.keyboard.press("Space");

    await tabTo(page.getByLabel("Find in this recording"));
    await page.keyboard.press("Control+a");
    await page.keyboard.type("healthz");
    await activate(button(page, /curl.*healthz/).first());
    await expect(screen).toContainText("healthz");

    await activate(button(page, "Summarise again"));
    await activate(button(page, "Summarise"));
    await expect(page.locator("#summary")).toContainText("Checked the deployment", { timeout: 60_000 });
    await expectFocusInPage(page);
    model.close();
  });

  test("on a phone, a panel takes the page's place until it is closed", async ({ page }) => {
    await page.setViewportSize(PHONE);
    await visit(page, "/resources/user");
    await page.keyboard.type("j\n");
    await expect(page.getByRole("complementary", { name: "amara" })).toBeFocused();
    await expect(page.getByRole("table")).toBeHidden();
    await activate(button(page, "Close"));
    await expect(link(page, "amara")).toBeFocused();
  });
});

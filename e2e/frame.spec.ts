import { expect, expectAccessible, test, visit } from "./support/test";

test("an empty console offers sample data, which can be removed again", async ({ page }) => {
  await visit(page, "/");
  await expectAccessible(page);
  await page.getByRole("button", { name: "Load sample data" }).click();
  await expect(page.getByRole("list", { name: "Resources" })).toContainText("Users 12");
  await expectAccessible(page);

  await page.getByRole("button", { name: "Remove" }).click();
  await page.getByRole("button", { name: "Remove sample data" }).click();
  await expect(page.getByRole("button", { name: "Load sample data" })).toBeVisible();
});

test("a chosen theme is there from the first paint", async ({ page }) => {
  await visit(page, "/");
  await page.getByRole("radio", { name: "Dark theme" }).check();
  const response = await page.reload();
  expect(await response!.text()).toMatch(/<html[^>]* data-theme="dark"/);
  await expect(page.locator("body")).toHaveCSS("background-color", "rgb(18, 19, 22)");
});

test("the settings are folded away until they are wanted", async ({ page }) => {
  const navigation = page.getByRole("navigation", { name: "Main" });
  const tokens = navigation.getByRole("link", { name: "API tokens" });
  await visit(page, "/");
  await expect(tokens).toBeHidden();
  await navigation.getByText("Settings").click();
  await tokens.click();
  await expect(page).toHaveURL("/tokens");
  await page.reload();
  await expect(tokens).toBeVisible();
});

test("the navigation works at the width of a phone", async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 844 });
  await visit(page, "/");
  await page.getByRole("button", { name: "Menu" }).click();
  await page.getByRole("link", { name: "Roles" }).click();
  await expect(page.getByRole("heading", { name: "Roles" })).toBeVisible();
  await expect(page.getByRole("dialog")).toBeHidden();
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(390);
});

test.describe("with sample data", () => {
  test.use({ demo: true });

  test("the command palette finds pages and resources", async ({ page }) => {
    await visit(page, "/");
    await page.keyboard.press("Control+k");
    await page.getByRole("combobox").fill("k8s");
    await expect(page.getByRole("option", { name: "Kubernetes", selected: true })).toBeVisible();
    await expectAccessible(page);

    await page.getByRole("combobox").fill("on-call");
    await expect(page.getByRole("option", { name: "on-call role", selected: true })).toBeVisible();
    await page.keyboard.press("Enter");
    await expect(page).toHaveURL("/resources/role/on-call");
  });

  test("shortcuts lead to a list and through it, and stay quiet while typing", async ({ page }) => {
    await visit(page, "/");
    await page.keyboard.type("gu");
    await expect(page.getByRole("heading", { name: "Users" })).toBeVisible();
    await page.keyboard.type("/go");
    await expect(page).toHaveURL("/resources/user?q=go");
    await page.keyboard.press("ArrowDown");
    await page.keyboard.press("Enter");
    await expect(page.getByRole("complementary", { name: "goran" })).toBeVisible();
    await page.keyboard.press("Escape");
    await expect(page).toHaveURL("/resources/user?q=go");
  });

  test("a dialog gives the focus back when it closes", async ({ page }) => {
    await visit(page, "/");
    const opener = page.getByRole("link", { name: "Compare roles" });
    await opener.press("?");
    await expect(page.getByRole("dialog", { name: "Keyboard shortcuts" })).toBeVisible();
    await page.keyboard.press("Escape");
    await expect(opener).toBeFocused();
  });
});

test("the icon is also where a browser looks for it unbidden, before anyone signs in", async ({ server }) => {
  const icon = await fetch(`${server.url}/favicon.ico`, { redirect: "manual" });
  expect([icon.status, icon.headers.get("content-type")]).toEqual([200, "image/svg+xml"]);
  expect(await icon.text()).toMatch(/^<svg /);
});

test.describe("addresses that lead nowhere", () => {
  test.use({ expectedErrors: /404/ });

  test("say so", async ({ page }) => {
    for (const path of ["/nowhere", "/resources/constructor", "/resources/role/absent"]) {
      expect((await page.goto(path))!.status()).toBe(404);
      await expect(page.getByRole("heading", { name: "Nothing is here" })).toBeVisible();
    }
  });
});

test("a link fetches nothing until it is followed, and then keeps the document", async ({ page }) => {
  const fetched: string[] = [];
  await visit(page, "/tokens");
  page.on("request", (request) => {
    if (request.headers().rsc || request.isNavigationRequest())
      fetched.push(`${request.resourceType()} ${new URL(request.url()).pathname}`);
  });
  await page.getByRole("link", { name: "Locks" }).hover();
  await page.getByRole("button", { name: /^Signed in as/ }).click();
  await page.getByRole("menuitem", { name: /profile/i }).click();
  await expect(page.getByRole("heading", { name: "Your profile" })).toBeVisible();
  expect(fetched).toEqual(["fetch /profile"]);
});

test.describe("a user who holds a role that does not exist", () => {
  test.use({ signedIn: false, expectedErrors: /403/ });

  test("is refused with the console's own screen", async ({ page, server }) => {
    const user = (roles: string) => `{kind: user, version: v2, metadata: {name: bot}, spec: {roles: [${roles}]}}`;
    await server.cli(["create", "-"], user("editor"));
    const token = (await server.cli(["auth", "sign", "--user", "bot", "--out", "-"])).trim();
    await server.cli(["create", "-f", "-"], user("editor, gone"));
    await page.setExtraHTTPHeaders({ Authorization: `Bearer ${token}` });
    expect((await page.goto("/"))!.status()).toBe(403);
    await expect(page.getByRole("heading", { name: "Your roles do not allow this" })).toBeVisible();
    await expectAccessible(page);
  });
});

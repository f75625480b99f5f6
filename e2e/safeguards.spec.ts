import type { Page } from "@playwright/test";
import { pasteInto } from "./support/editor";
import { LAPTOP } from "./support/page-checks";
import { expect, expectAccessible, test, visit } from "./support/test";

const lockOn = (user: string) => `kind: lock\nversion: v2\nmetadata: {name: held}\nspec: {target: {user: ${user}}}\n`;

async function confirmSelfLock(page: Page) {
  const dialog = page.getByRole("dialog", { name: "Lock yourself out?" });
  const confirm = dialog.getByRole("button", { name: "Lock myself out" });
  await expect(confirm).toBeDisabled();
  await dialog.getByLabel("Type admin to confirm").fill("admin");
  await confirm.click();
  await expect(page.getByText('lock targeting User:"admin" is in force')).toBeVisible();
}

test.describe("a lock on oneself takes one's typed name", () => {
  test.use({ expectedErrors: /status of 4(03|23)/ });

  test("when it is imported", async ({ page }) => {
    await visit(page, "/import");
    await pasteInto(page, "Pasted text", lockOn("admin"));
    await expect(page.getByText("This locks you out too")).toBeVisible();
    await page.getByRole("button", { name: "Import 1 resource" }).click();
    await expectAccessible(page);
    await confirmSelfLock(page);
  });

  test("when it is edited as YAML", async ({ page, server }) => {
    await server.cli(["create", "-"], lockOn("eve"));
    await visit(page, "/resources/lock/held/edit");
    await pasteInto(page, "YAML", lockOn("admin"));
    await page.getByRole("button", { name: "Save" }).click();
    await confirmSelfLock(page);
  });

  test("when it is restored", async ({ page, server }) => {
    await server.cli(["create", "-"], lockOn("admin"));
    await server.cli(["rm", "lock/held"]);
    await visit(page, "/resources/lock/held/history");
    await page.getByRole("button", { name: "Restore this version" }).click();
    await confirmSelfLock(page);
  });
});

test("the built-in role offers neither Edit nor Delete", async ({ page }) => {
  await visit(page, "/resources/role/gatehouse-admin/edit");
  await expect(page).toHaveURL("/resources/role/gatehouse-admin");
  await expect(page.getByRole("link", { name: "Duplicate" })).toBeVisible();
  await expect(page.getByRole("link", { name: "Edit" })).toHaveCount(0);
  await expect(page.getByRole("button", { name: "Delete" })).toHaveCount(0);
});

test("Back asks before it drops a connector that is not saved", async ({ page }) => {
  await visit(page, "/sso/new");
  await page.getByRole("link", { name: /Generic/ }).click();
  const secret = page.getByLabel("Client secret", { exact: true });
  for (const answer of ["dismiss", "accept"] as const) {
    // A browser lets a page stop Back once for each time that it is used.
    await secret.click();
    await page.keyboard.type("x");
    const asking = page.waitForEvent("dialog");
    await page.evaluate(() => void setTimeout(() => history.back()));
    await (await asking)[answer]();
    if (answer === "dismiss") await expect(secret).toHaveValue("x");
  }
  await expect(page).toHaveURL("/sso/new");
});

test("the settings can be seen in the navigation of a small laptop", async ({ page }) => {
  await page.setViewportSize({ ...LAPTOP, height: 600 });
  await visit(page, "/");
  await expect(page.getByRole("navigation", { name: "Main" }).getByText("Settings", { exact: true })).toBeInViewport();
});

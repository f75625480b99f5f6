import { pasteInto } from "./support/editor";
import { expect, expectAccessible, test, visit } from "./support/test";

test("a first policy is proved as it is written", async ({ page }) => {
  await visit(page, "/policies");
  await page.getByRole("button", { name: "New policy" }).click();
  await page.getByRole("menuitem", { name: "Roles never reach something" }).click();
  const verdict = page.getByRole("region", { name: "Verdict" });
  await expect(verdict).toContainText('With "access"');

  const spec = "{roles: ['*'], except_roles: [access], never: {node_labels: {env: prod}}}";
  await pasteInto(page, "YAML", `kind: role_policy\nversion: v1\nmetadata: {name: no-prod}\nspec: ${spec}\n`);
  await expect(verdict).toContainText("Holds");
  await page.getByRole("button", { name: "Save" }).click();
  await expect(page.getByRole("listitem", { name: "no-prod" })).toContainText("Holds");
});

test.describe("with the sample", () => {
  test.use({ demo: true });

  test("a broken policy shows its witness and the deciding lines", async ({ page }) => {
    await visit(page, "/policies");
    await expect(page.getByText("1 policy is broken and 4 hold.")).toBeVisible();
    await expectAccessible(page);
    const policy = page.getByRole("listitem", { name: "contractors-off-production" });
    await expect(policy).toContainText(/Broken.*env=prod/);
    await policy.getByRole("button", { name: "Why?" }).click();
    await expect(page.getByRole("group", { name: "Deciding lines of contractor" })).toContainText("'*': '*'");
  });

  test("the editor asks before a save breaks a policy", async ({ page, server }) => {
    await visit(page, "/resources/role/dba/edit");
    await page.getByRole("combobox", { name: "Logins" }).fill("root");
    await page.keyboard.press("ControlOrMeta+s");
    const dialog = page.getByRole("dialog", { name: "This change breaks a policy" });
    await expect(dialog).toContainText(/root-in-production.*as root/);
    await dialog.getByRole("button", { name: "Cancel" }).click();
    await expect(page.getByRole("region", { name: "Policies" })).toContainText("Breaks");
    expect(await server.cli(["get", "role/dba"])).not.toContain("root");

    await page.getByRole("button", { name: "Save" }).click();
    await page.getByRole("button", { name: "Save anyway" }).click();
    await expect(page).toHaveURL("/resources/role/dba");
    await page.getByRole("link", { name: "Policies" }).click();
    await expect(page.getByRole("listitem", { name: "root-in-production" })).toContainText("Broken");
  });
});

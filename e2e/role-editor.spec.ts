import type { Page } from "@playwright/test";
import { pasteInto } from "./support/editor";
import { expect, expectAccessible, test, visit } from "./support/test";

test.use({ demo: true });

const QA = `# Owned by the QA team.
kind: role
version: v7
metadata:
  name: qa
spec:
  allow:
    logins: [tester] # shared account
    node_labels:
      env:
        - test
        # Until the next release.
        - staging
    zzz_future: kept
`;

const region = (page: Page, name: string) => page.getByRole("region", { name });
const verdict = (page: Page) => region(page, "Effect").getByRole("heading");
const allow = (page: Page) => page.getByRole("group", { name: "Allow", exact: true });
const save = (page: Page) => page.getByRole("button", { name: "Save", exact: true }).click();

async function add(page: Page, field: string, value: string) {
  const input = allow(page).getByRole("combobox", { name: field, exact: true });
  await input.fill(value);
  await input.press("Enter");
}

test("an edit in the form is proved, names who gains and loses, and keeps the text around it", async ({
  page,
  server,
}) => {
  await server.cli(["create", "-f", "-"], QA);
  await visit(page, "/resources/role/qa/edit");
  await expect(allow(page)).toContainText("zzz_future");

  await add(page, "Values of env", "de*");
  await expect(allow(page)).toContainText("de* glob");
  await expect(verdict(page)).toHaveText("Adds access");
  await expect(region(page, "Who is affected").getByRole("group", { name: "goran" })).toContainText(
    "6 nodes as tester",
  );

  await page.getByRole("button", { name: "Remove test", exact: true }).click();
  await expect(verdict(page)).toHaveText("Adds and removes access");
  await expect(region(page, "Who is affected")).toContainText("api-1.test.us-west-2");
  await expectAccessible(page);
  await region(page, "Effect").getByRole("button", { name: "Why?" }).last().click();
  await expect(page.getByRole("article", { name: "Lost" })).toContainText("env: test");
  await page.keyboard.press("Escape");

  await save(page);
  await expect(page).toHaveURL("/resources/role/qa");
  const expected = QA.replace("        - test\n", "").replace("staging\n", "staging\n        - de*\n");
  await expect(page.getByRole("group", { name: "YAML of qa" })).toHaveText(expected.replaceAll("\n", ""));
});

test("the YAML completes, marks errors, and shares its text with the form", async ({ page }) => {
  await visit(page, "/resources/role/qa/edit?view=yaml");
  const editor = page.getByRole("textbox", { name: "YAML" });
  await pasteInto(page, "YAML", QA.replace("logins", "login"));
  await expect(verdict(page)).toHaveText("Not a valid role");
  await expect(editor.locator(".cm-lintRange-error")).toHaveText("login");
  await expect(page.getByRole("button", { name: "Save" })).toBeDisabled();

  await pasteInto(page, "YAML", `${QA.split("env:")[0]}env: '^(test|staging)$'\n`);
  await expect(verdict(page)).toHaveText("No change");
  await expect(editor.locator("[data-kind]")).toHaveAttribute("data-kind", "regex");

  await editor.pressSequentially("      team: pay");
  await page.getByRole("option", { name: "payments" }).click();
  await expect(verdict(page)).toHaveText("Removes access");
  await expectAccessible(page);

  await page.getByRole("radio", { name: "Form" }).check();
  await expect(allow(page)).toContainText("payments literal");
});

test("two tabs that edit one role lose nobody's change", async ({ page, context, server }) => {
  const other = await context.newPage();
  for (const tab of [page, other]) await visit(tab, "/resources/role/qa/edit");
  await add(other, "Logins", "theirs");
  await other.getByLabel("Description").fill("Their words");
  await save(other);
  await expect(other).toHaveURL("/resources/role/qa");
  await other.close();

  await add(page, "Values of env", "mine");
  await page.getByLabel("Description").fill("My words");
  await save(page);
  await expect(page.getByRole("group", { name: "Their change" })).toContainText("theirs");
  await expect(page.getByRole("button", { name: "Merge" })).toBeDisabled();
  await page.getByRole("radio", { name: "Keep mine" }).check();
  await page.getByRole("button", { name: "Merge" }).click();
  await save(page);
  await expect(page).toHaveURL("/resources/role/qa");

  const [{ metadata, spec }] = JSON.parse(await server.cli(["get", "role/qa", "--format", "json"]));
  expect([metadata.description, spec.allow]).toEqual([
    "My words",
    { logins: ["tester", "theirs"], node_labels: { env: ["test", "staging", "mine"] } },
  ]);
});

test("unsaved work survives a link, the Back button and the role's deletion", async ({ page, server }) => {
  await visit(page, "/resources/role/qa-next");
  await page.getByRole("link", { name: "Edit" }).click();
  await add(page, "Logins", "unsaved");
  page.once("dialog", (dialog) => dialog.dismiss());
  await page.getByRole("link", { name: "Cancel" }).click();
  await page.goBack();
  await page.getByRole("link", { name: "Edit" }).click();
  await page.getByRole("button", { name: "Restore" }).click();

  await server.cli(["rm", "role/qa-next"]);
  await save(page);
  await page.getByRole("button", { name: "Keep my text" }).click();
  await save(page);
  await expect(page.getByRole("group", { name: "YAML of qa-next" })).toContainText("[tester, unsaved]");
});

test("a new role is written in the form alone", async ({ page }) => {
  await visit(page, "/resources/role");
  await page.getByRole("link", { name: "New role" }).click();
  const name = page.getByRole("textbox", { name: "Name", exact: true });
  await name.fill("qa");
  await expect(name).toHaveAccessibleDescription(/is taken/);
  await name.fill("search-team");
  await add(page, "Add a label", "team");
  await page.keyboard.type("search");
  await add(page, "Logins", "ubuntu");
  await page.getByRole("button", { name: "Add to Deny" }).click();
  await page.getByRole("menuitem", { name: "Nodes" }).click();
  await expect(verdict(page)).toHaveText("Adds access");
  await page.getByRole("group", { name: "Deny" }).getByRole("combobox", { name: "Logins" }).fill("root");
  await page.keyboard.press("ControlOrMeta+s");
  await expect(page.getByRole("group", { name: "YAML of search-team" })).toContainText(
    "allow: node_labels: team: search logins: [ubuntu] deny: logins: [root]",
  );
});

test("deleting a role names what refers to it", async ({ page }) => {
  await visit(page, "/resources/role/on-call");
  await page.getByRole("button", { name: "Delete" }).click();
  const named = ["chen", "idris", "developer", "developer-next", "on-call-can-respond"];
  await expect(page.getByRole("dialog").getByRole("link")).toContainText(named);
});

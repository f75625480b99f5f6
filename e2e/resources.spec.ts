import { pasteInto, roleYaml } from "./support/editor";
import { expect, expectAccessible, test, visit } from "./support/test";

const app = (uri: string): string => `kind: app\nversion: v3\nmetadata:\n  name: wiki\nspec:\n  uri: ${uri}\n`;

test("a list searches and sorts all of its pages, and keeps its state in the address", async ({ page, server }) => {
  const nodes = Array.from({ length: 120 }, (_, index) => ({
    kind: "node",
    version: "v2",
    metadata: { name: `id-${index}`, labels: { env: index === 110 ? "canary" : "prod" } },
    spec: { hostname: `host-${String(index).padStart(3, "0")}` },
  }));
  await server.cli(["create", "-"], JSON.stringify(nodes));
  const firstRow = page.locator("tbody tr").first();

  await visit(page, "/resources/node?page=99&sort=nonsense");
  await expect(firstRow).toContainText("host-000");
  await page.getByRole("link", { name: "Next" }).click();
  await expect(page.getByText("51–100 of 120")).toBeVisible();
  await page.getByRole("link", { name: "Hostname" }).click();
  await expect(firstRow).toContainText("host-119");

  await page.getByRole("searchbox").fill("env=canary");
  await expect(page.locator("tbody tr")).toHaveText([/host-110/]);
  await firstRow.getByText("canary").click();
  await expect(page).toHaveURL(/open=id-110/);
  await page.reload();
  await expect(page.getByRole("searchbox")).toHaveValue("env=canary");
  await expect(page.getByRole("complementary", { name: "host-110" })).toContainText("id-110");
  await expectAccessible(page);

  await page.getByRole("searchbox").fill("no such host");
  await page.getByRole("link", { name: "Clear the search" }).click();
  await expect(page.getByRole("searchbox")).toHaveValue("");
});

test("a name with characters that mean something in addresses and pages stays text", async ({ page, server }) => {
  const name = "a/b %41?<i>é#";
  await server.cli(["create", "-"], roleYaml(name, ""));
  await visit(page, "/resources/role");
  await page.getByRole("link", { name }).click();
  await page.getByRole("link", { name: "Open" }).click();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText(name);
  await expect(page).toHaveTitle(`${name} · Gatehouse`);
  await expectAccessible(page);
});

test("the history shows each change, and restores an earlier version", async ({ page, server }) => {
  await server.cli(["create", "-"], app("http://old"));
  await server.cli(["create", "-f", "-"], app("http://new"));
  await visit(page, "/resources/app/wiki/history");
  await expect(page.locator("[data-marked]")).toHaveText([/−\s+uri: http:\/\/old/, /\+\s+uri: http:\/\/new/]);
  await expectAccessible(page);

  await page.getByRole("row", { name: "created" }).click();
  await page.getByRole("button", { name: "Restore this version" }).click();
  await page.getByRole("button", { name: "Restore", exact: true }).click();
  await expect(page.locator("tbody tr")).toHaveCount(3);
  expect(await server.cli(["get", "app/wiki"])).toContain("http://old");
});

test("a role's history proves what each change did", async ({ page, server }) => {
  await server.cli(["create", "-"], roleYaml("web", "app_labels: {env: dev}"));
  await server.cli(["create", "-f", "-"], roleYaml("web", "app_labels: {env: 'dev*'}"));
  await visit(page, "/resources/role/web/history");
  await expect(page.getByText("This change adds access")).toBeVisible();

  const opened = page.context().waitForEvent("page");
  await page.getByRole("link", { name: "Details" }).last().click();
  await expect((await opened).getByRole("article", { name: "Only with the second side" })).toBeVisible();
});

test("a deleted resource can be brought back from its history", async ({ page, server }) => {
  await server.cli(["create", "-"], app("http://wiki"));
  await visit(page, "/resources/app/wiki");
  await page.getByRole("button", { name: "Delete" }).click();
  await page.getByRole("button", { name: "Delete app" }).click();
  await expect(page.getByRole("heading", { name: "No apps yet" })).toBeVisible();

  await visit(page, "/resources/app/wiki");
  await page.getByRole("button", { name: "Restore this version" }).click();
  await page.getByRole("button", { name: "Restore", exact: true }).click();
  await expect(page.locator("tbody tr").first()).toContainText("current");
  expect(await server.cli(["get", "app/wiki"])).toContain("http://wiki");
});

test("an edit that meets someone else's keeps its text, and shows theirs", async ({ page, server }) => {
  await server.cli(["create", "-"], app("http://first"));
  await visit(page, "/resources/app/wiki/edit");
  await pasteInto(page, "YAML", app("http://mine"));
  await server.cli(["create", "-f", "-"], app("http://theirs"));

  await page.getByRole("button", { name: "Save" }).click();
  await expect(page.getByRole("group", { name: "Their change" })).toContainText("http://theirs");
  page.once("dialog", (dialog) => dialog.dismiss());
  await page.getByRole("link", { name: "Cancel" }).click();
  await expect(page.getByRole("textbox", { name: "YAML" })).toContainText("http://mine");

  await page.getByRole("radio", { name: "Keep mine" }).check();
  await page.getByRole("button", { name: "Merge" }).click();
  await page.getByRole("button", { name: "Save" }).click();
  await expect(page.getByRole("group", { name: "YAML of wiki" })).toContainText("http://mine");
});

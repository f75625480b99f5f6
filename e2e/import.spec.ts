import { readFileSync } from "node:fs";
import { fixturePath } from "@/lib/testing/fixtures";
import { pasteInto, roleYaml } from "./support/editor";
import { expect, expectAccessible, test, visit } from "./support/test";

test("uploaded exports of a cluster are stored, and export unchanged", async ({ page }) => {
  await visit(page, "/import");
  const files = ["users.yaml", "nodes.json"].map((name) => fixturePath(`cluster/get/${name}`));
  await page.getByLabel("Files to import").setInputFiles(files);
  await expect(page.getByRole("main").getByRole("status")).toContainText("4 nodes");
  await expectAccessible(page);
  await page.getByRole("button", { name: /^Import \d+ resources/ }).click();
  await expect(page.getByRole("list", { name: "Resources" })).toContainText("Nodes 4");

  await visit(page, "/resources/user");
  const download = page.waitForEvent("download");
  await page.getByRole("link", { name: "Export all" }).click();
  expect(readFileSync(await (await download).path(), "utf8")).toBe(readFileSync(files[0], "utf8"));
});

test("an upload that is large enough for the server's second thread is stored", async ({ page }) => {
  const nodes = Array.from({ length: 3000 }, (_, index) => ({
    kind: "node",
    version: "v2",
    metadata: { name: `host-${index}` },
  }));
  await visit(page, "/import");
  const buffer = Buffer.from(JSON.stringify(nodes, null, 4));
  await page.getByLabel("Files to import").setInputFiles({ name: "nodes.json", mimeType: "application/json", buffer });
  await expect(page.getByText("And 2,800 more")).toBeVisible();
  await page.getByRole("button", { name: "Import 3,000 resources" }).click();
  await expect(page.getByText("1–50 of 3,000")).toBeVisible();
});

test("a dropped file saved as UTF-16 is read", async ({ page }) => {
  await visit(page, "/import");
  const bytes = [...Buffer.from(`\ufeff${roleYaml("réseau", "logins: [ops]").replaceAll("\n", "\r\n")}`, "utf16le")];
  const dataTransfer = await page.evaluateHandle((bytes) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([new Uint8Array(bytes)], "role.yaml"));
    return transfer;
  }, bytes);
  await page.getByText("Drop files here").dispatchEvent("drop", { dataTransfer });
  await page.getByRole("button", { name: "Import 1 resource" }).click();
  await expect(page.getByRole("table", { name: "Roles" })).toContainText("réseau");
});

test("errors in pasted text are located, and keep all of it from being imported", async ({ page }) => {
  await visit(page, "/import");
  await pasteInto(page, "Pasted text", `${roleYaml("fine", "")}---\n${roleYaml("typo", "node_lables: {env: dev}")}`);
  const problems = page.getByRole("list", { name: "Problems" });
  await expect(problems).toContainText("node_labels");
  await expect(page.getByRole("button", { name: "Import", exact: true })).toBeDisabled();
  await expectAccessible(page);

  await problems.getByRole("button", { name: "Pasted text, line 13, column 11" }).click();
  await expect(page.getByRole("textbox", { name: "Pasted text" })).toBeFocused();
});

test.describe("over stored resources", () => {
  test.use({ expectedErrors: /409/ });

  test("the preview shows what changes, and one that has gone stale is not applied", async ({ page, server }) => {
    await server.cli(["create", "-"], roleYaml("ops", "logins: [ubuntu]"));
    await visit(page, "/import");
    await pasteInto(page, "Pasted text", roleYaml("ops", "logins: [root]"));
    const removed = page.getByRole("group", { name: "Changes to ops" }).locator("[data-marked=danger]");
    await expect(removed).toContainText("ubuntu");
    await expect(page.getByText("This change leaves access as it was")).toBeVisible();

    await server.cli(["create", "-f", "-"], roleYaml("ops", "logins: [deploy]"));
    await page.getByRole("button", { name: "Import 1 resource" }).click();
    await expect(page.getByText("changed after the preview was made")).toBeVisible();
    await expect(removed).toContainText("deploy");

    await page.getByRole("button", { name: "Import 1 resource" }).click();
    await expect(page.getByRole("row", { name: "ops" })).toContainText("root");
  });
});

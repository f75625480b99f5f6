import { readFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { comparePath } from "@/components/compare/address";
import { checkAccess } from "@/lib/rbac/access";
import { readResourcesOrThrow } from "@/lib/resources/read";
import { fixturePath } from "@/lib/testing/fixtures";
import { pasteInto, roleYaml } from "./support/editor";
import { expect, expectAccessible, test, visit } from "./support/test";

const nodes = (env: string): string => roleYaml("web", `logins: [ubuntu], node_labels: {env: ${env}}`);
const pasted = (first: string, second: string): string => comparePath({ yaml: first }, { yaml: second });
const verdict = (page: Page) => page.getByRole("region", { name: "Result" }).getByRole("heading", { level: 2 }).first();

async function pick(page: Page, side: string, role: string): Promise<void> {
  await page.getByRole("combobox", { name: `${side} roles` }).fill(role);
  await page.keyboard.press("Enter");
}

test("two roles of a real cluster are compared in the worker, and the witness holds", async ({ page, context }) => {
  const file = fixturePath("cluster/get/roles.yaml");
  await visit(page, "/import");
  await page.getByLabel("Files to import").setInputFiles(file);
  await page.getByRole("button", { name: "Import 17 resources" }).click();
  await page.waitForURL("/resources/role");

  await page.getByRole("link", { name: "Compare" }).click();
  await pick(page, "First", "dev");
  await pick(page, "Second", "prod-admin");
  await expect(verdict(page)).toHaveText("Incomparable");
  expect(page.workers().map((worker) => new URL(worker.url()).pathname)).toEqual(["/z3/worker.js"]);

  const witness = page.getByRole("article", { name: "Only with prod-admin" });
  await expect(witness.getByRole("heading", { level: 3 })).toContainText("to a node labelled env=production");
  await expect(witness.getByRole("region", { name: "dev" })).toContainText("Refused");
  const allowing = witness.getByRole("region", { name: "prod-admin" }).locator("[data-marked=success]");
  await expect(allowing.filter({ hasText: "env: production" })).toHaveCount(1);
  await expectAccessible(page);

  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await witness.getByRole("button", { name: "Copy this example as JSON" }).click();
  await expect(witness.getByRole("img", { name: "Copied" })).toBeVisible();
  const request = JSON.parse(await page.evaluate(() => navigator.clipboard.readText()));
  const { resources } = readResourcesOrThrow(readFileSync(file));
  const allowedBy = (role: string) =>
    checkAccess({ ...request, roles: resources.filter(({ name }) => name === role).map(({ value }) => value) }).allowed;
  expect([allowedBy("dev"), allowedBy("prod-admin")]).toEqual([false, true]);
});

test("two spellings are proved equivalent, and the verdict follows the typing", async ({ page }) => {
  await visit(page, "/compare");
  for (const radio of await page.getByRole("radio", { name: "YAML" }).all()) await radio.check();
  await pasteInto(page, "First YAML", nodes("[test, staging]"));
  await pasteInto(page, "Second YAML", nodes("'^(test|staging)$'"));
  await expect(verdict(page)).toHaveText("Equivalent, and interchangeable");
  await expectAccessible(page);

  await pasteInto(page, "Second YAML", nodes("'^test|staging$'"));
  await expect(verdict(page)).toHaveText("The first is narrower");
  await expect(page).toHaveURL(pasted(nodes("[test, staging]"), nodes("'^test|staging$'")));
  await page.reload();
  await expect(verdict(page)).toHaveText("The first is narrower");

  await page.getByRole("textbox", { name: "Second YAML" }).press("ControlOrMeta+End");
  await page.keyboard.type("sepc: 1");
  await expect(page.getByText("There is no verdict until")).toBeVisible();
  await expect(page.getByText("The first is narrower")).toBeHidden();
});

test("the same access with other options is not called interchangeable", async ({ page }) => {
  await visit(page, pasted(nodes("dev"), `${nodes("dev")}  options: {max_session_ttl: 1h}\n`));
  await expect(verdict(page)).toHaveText("Same access, but not interchangeable");
  await expect(page.getByRole("table", { name: "Fields that differ" })).toContainText("max_session_ttl");
});

test("the dialect decides how a bare regex is read, and the SMT-LIB is there on request", async ({ page }) => {
  await visit(page, pasted(nodes("[a, b]"), nodes("'(a|b)'")));
  await expect(verdict(page)).toHaveText("Incomparable");
  await page.getByRole("button", { name: "Show SMT-LIB" }).click();
  await expect(page.getByRole("dialog")).toContainText("(check-sat)");
  await page.keyboard.press("Escape");

  await page.getByRole("radio", { name: "rbac-linter" }).check();
  await expect(verdict(page)).toHaveText("Equivalent, and interchangeable");
  await expect(page.getByRole("tab", { name: "Rules" })).toContainText("Not compared");
  await expect(page).toHaveURL(/dialect=rbac-linter/);
});

test.describe("on plain http", () => {
  test.use({ expectedErrors: /Cross-Origin-Opener-Policy header has been ignored/ });

  test("proving and copying work without a secure context", async ({ page, server }) => {
    await visit(page, server.url.replace("127.0.0.1", "gatehouse.test") + pasted(nodes("'dev*'"), nodes("dev")));
    expect(await page.evaluate(() => [isSecureContext, crossOriginIsolated])).toEqual([false, false]);
    await expect(verdict(page)).toHaveText("The first is wider");
    await page.getByRole("button", { name: "Copy link" }).click();
    await expect(page.getByRole("img", { name: "Copied" })).toBeVisible();
  });
});

test("a proof can be cancelled and taken up again", async ({ page, context }) => {
  let release!: () => void;
  const released = new Promise<void>((resolve) => (release = resolve));
  await context.route("/z3/worker.js", (route) => released.then(() => route.continue()));
  await visit(page, pasted(nodes("dev"), nodes("prod")));
  await page.getByRole("button", { name: "Cancel" }).click();
  await expect(page.getByText("Nothing was proved")).toBeVisible();

  release();
  await page.getByRole("button", { name: "Try again" }).click();
  await expect(verdict(page)).toHaveText("Incomparable");
});

test("a pattern that explodes is undecided, never equivalent", async ({ page }) => {
  await visit(page, pasted(nodes("'^[ab]*a[ab]{40}$'"), nodes("'^(a|b)*a(b|a){40}$'")));
  await expect(verdict(page)).toHaveText("Undecided");
  await expect(page.getByRole("tabpanel")).toContainText("node_labels");
});

test.describe("with sample data", () => {
  test.use({ demo: true });

  test("each sample question has the answer that it is there to show", async ({ page }) => {
    const answers = {
      "Does this regex": "The first is narrower",
      "Is this rewrite": "Equivalent, and interchangeable",
      "What does on-call": "Incomparable",
      "Does raising": "The first is wider",
    };
    await visit(page, "/compare");
    for (const [name, answer] of Object.entries(answers)) {
      await page.getByRole("link", { name }).click();
      await expect(verdict(page)).toHaveText(answer);
      await page.goBack();
    }
  });

  test("a side may hold several roles, and a missing one gives no verdict", async ({ page }) => {
    await visit(page, "/compare?first=dba&second=dba");
    await pick(page, "Second", "no-pci");
    await expect(verdict(page)).toHaveText("The first is wider");
    await page.getByRole("tab", { name: "Denies" }).click();
    await expect(page.getByRole("article")).toContainText("compliance=pci");
    await expect(page).toHaveURL("/compare?first=dba&second=dba&second=no-pci&aspect=denies");
    await page.getByRole("button", { name: "Swap the sides" }).click();
    await expect(verdict(page)).toHaveText("The first is narrower");

    await visit(page, "/compare?first=dba&second=dba&second=gone");
    await expect(page.getByText('there is no role called "gone"')).toBeVisible();
    await expect(page.getByText("There is no verdict until")).toBeVisible();
  });
});

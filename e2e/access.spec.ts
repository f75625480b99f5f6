import { readFile } from "node:fs/promises";
import type { Page } from "@playwright/test";
import { signInAs } from "./support/accounts";
import { expect, expectAccessible, test, visit } from "./support/test";

const PCI_NODE = "checkout-1.prod.us-east-1";

async function choose(page: Page, label: string, text: string) {
  await page.getByRole("combobox", { name: label, exact: true }).fill(text);
  await page.keyboard.press("Enter");
}

async function exportedLines(page: Page) {
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name: "Export CSV" }).click(),
  ]);
  return (await readFile(await download.path(), "utf8")).trimEnd().split("\r\n");
}

test.describe("with the sample data", () => {
  test.use({ demo: true });

  test("a denial is explained by the clause that causes it, and a what-if lifts it", async ({ page }) => {
    await visit(page, "/access");
    await choose(page, "User", "kofi");
    await choose(page, "Resource", `node/${PCI_NODE}`);
    await choose(page, "Login", "contractor");
    const trace = page.getByRole("region", { name: `Can kofi reach ${PCI_NODE} as contractor?` });
    await expect(trace).toContainText('Denied by role "contractor".');
    await expect(trace).toContainText('Label "team" is "payments", which is listed.');
    await expect(trace.getByLabel("Deciding lines of contractor")).toContainText("denies");
    await expectAccessible(page);

    await page.getByRole("button", { name: "Remove team=payments" }).click();
    await expect(trace).toContainText('Allowed by role "contractor".');
    await page.reload();
    await expect(trace).toContainText('Allowed by role "contractor".');
    await expect(page.getByText("uses the labels as you have changed them")).toBeVisible();
    await page.getByRole("button", { name: "Reset" }).click();
    await expect(trace).toContainText("Denied");
  });

  test("a node's page leads to who reaches it, and on to the terms of one access", async ({ page }) => {
    await visit(page, `/resources/node?q=${PCI_NODE}`);
    await page.getByRole("link", { name: PCI_NODE }).click();
    await page.getByRole("link", { name: "Who reaches it" }).click();
    const table = page.getByRole("table", { name: `Who reaches ${PCI_NODE}` });
    await expect(table.getByRole("link")).toHaveText(["amara", "chen", "idris"]);
    await expect(table.getByRole("row", { name: /idris/ })).toHaveText(/Allowed.*root.*ubuntu.*on-call/);
    await expectAccessible(page);

    await table.getByRole("link", { name: "idris" }).click();
    await page.getByRole("link", { name: "root", exact: true }).click();
    await expect(page.getByRole("region", { name: /as root\?/ })).toContainText('Allowed by role "on-call".');
    await expect(page.getByText("Session MFA").locator("+ dd")).toHaveText("Required");
    await expect(page.getByText("Longest session").locator("+ dd")).toHaveText("4h0m0s");
  });

  test("all that a user reaches follows a made-up trait, and exports as shown", async ({ page }) => {
    await visit(page, "/resources/user/emil");
    await page.getByRole("link", { name: "What they reach" }).click();
    await page.getByRole("searchbox", { name: "Search resources" }).fill("app/ env=prod");
    await expect(page.getByText("Nothing matches")).toBeVisible();
    await choose(page, "Traits", "teams=payments");
    await expect(page.getByRole("table").getByRole("link")).toHaveText(["refunds"]);
    expect((await exportedLines(page)).slice(1)).toEqual(["emil,app,refunds,refunds,allowed,team-owner,,"]);
  });

  test("the matrix is searched, walked with the keyboard and exported with names kept as text", async ({
    page,
    server,
  }) => {
    const user = { kind: "user", version: "v2", metadata: { name: "=1+1" }, spec: { roles: ["helpdesk"] } };
    await server.cli(["create", "-"], JSON.stringify(user));
    await visit(page, "/access?view=matrix");
    await expect(page.getByRole("gridcell").first()).toBeVisible();
    await expectAccessible(page);
    await page.getByRole("searchbox", { name: "Search resources" }).fill("payroll");
    await expect(page.getByText("13 users by 1 resource")).toBeVisible();
    await page.getByLabel("Hide empty rows and columns").click();
    await expect(page.getByRole("columnheader")).toHaveText(["Resource", "=1+1", "june"]);
    expect(await exportedLines(page)).toEqual([
      "\ufeffuser,kind,resource,name,access,roles,as,withheld",
      "'=1+1,windows_desktop,payroll,payroll,allowed,helpdesk,helpdesk,",
      "june,windows_desktop,payroll,payroll,allowed,helpdesk,helpdesk,",
    ]);

    await page.getByRole("grid").focus();
    for (const key of ["ArrowDown", "End", "Enter"]) await page.keyboard.press(key);
    await expect(page.getByRole("region", { name: "Can june see payroll?" })).toContainText(
      'Allowed by role "helpdesk".',
    );
  });

  test.describe("for someone who may not read roles", () => {
    test.use({ signedIn: false, expectedErrors: /403/ });
    test("the explorer is refused", async ({ page, context, server }) => {
      await signInAs(context, server, "guest", ["access"]);
      await visit(page, "/access");
      await expect(page.getByText("Your roles do not allow this")).toBeVisible();
    });
  });
});

test("an empty console answers for a made-up user and node", async ({ page }) => {
  await visit(page, "/access");
  await page.getByRole("button", { name: "Make up a user and a node" }).click();
  await expect(page.getByText("Refused: the user has no roles.")).toBeVisible();
  await choose(page, "Roles", "access");
  await expect(page.getByText("someone sees this node, but cannot connect to it")).toBeVisible();
  await choose(page, "Traits", "logins=ubuntu");
  await expect(page.getByRole("link", { name: "ubuntu" })).toBeVisible();
});

test("a large matrix draws only what is in view, to its last cell", async ({ page, server }) => {
  const many = (count: number, make: (id: string) => object) =>
    Array.from({ length: count }, (_, index) => make(`${1000 + index}`));
  const allow = { logins: ["root"], node_labels: { owner: "{{external.id}}" } };
  const resources = [
    { kind: "role", version: "v7", metadata: { name: "owner" }, spec: { allow } },
    ...many(300, (id) => ({
      kind: "user",
      metadata: { name: `u${id}` },
      spec: { roles: ["owner"], traits: { id: [id] } },
    })),
    ...many(300, (id) => ({ kind: "node", metadata: { name: `n${id}`, labels: { owner: id } } })),
  ];
  await server.cli(["create", "-"], JSON.stringify(resources));
  await visit(page, "/access?view=matrix");
  await expect(page.getByRole("status").filter({ hasText: "300 users" })).toContainText(/Allowed\s+300/);
  const grid = page.getByRole("grid");
  await grid.evaluate((element) => element.scrollTo(element.scrollWidth, element.scrollHeight));
  await grid.getByRole("row", { name: /n1299/ }).getByRole("gridcell").hover();
  await expect(page.getByText("u1299 on n1299 as root, selected by owner")).toBeVisible();
  expect(await grid.getByRole("row").count()).toBeLessThan(60);
});

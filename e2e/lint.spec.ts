import { roleYaml } from "./support/editor";
import { expect, expectAccessible, test, visit } from "./support/test";

const REDUNDANT = `# Keep me.\n${roleYaml("web", "logins: [www], node_labels: {env: [prod, 'pr*']}")}`;

test("a fix is proved before it is saved, and its finding goes", async ({ page, server }) => {
  await server.cli(["create", "-"], REDUNDANT);
  await visit(page, "/lint?rule=redundant-pattern");
  const finding = page.getByRole("article", { name: "web:" });
  await expect(finding).toHaveCount(1);
  await expectAccessible(page);

  await finding.getByRole("button", { name: "Fix" }).click();
  await expect(page.getByRole("dialog").getByRole("heading", { name: "No change" })).toBeVisible();
  await page.getByRole("button", { name: "Apply the fix" }).click();
  await expect(finding).toHaveCount(0);
  await visit(page, "/resources/role/web");
  await expect(page.getByRole("group", { name: "YAML of web" })).toContainText(/# Keep me.*env: \['pr\*'\]/);
});

test("a rule is silenced for one role, and reported again", async ({ page, server }) => {
  await server.cli(["create", "-"], REDUNDANT);
  await visit(page, "/lint");
  await page.getByRole("searchbox").fill("redundant web");
  await expect(page.getByRole("article")).toHaveCount(1);
  await page.getByRole("button", { name: "Silence" }).click();
  await page.getByRole("dialog").getByRole("button", { name: "Silence" }).click();
  await page.getByText("1 rule is silenced").click();
  await expect(page.getByRole("article")).toHaveCount(0);
  expect(await server.cli(["get", "role/web"])).toContain("gatehouse/lint-ignore: redundant-pattern");

  await page.getByRole("button", { name: "Report again" }).click();
  await page.getByRole("dialog").getByRole("button", { name: "Report again" }).click();
  await expect(page.getByRole("article")).toHaveCount(1);
});

test("the editor fixes a finding in the draft", async ({ page, server }) => {
  await server.cli(["create", "-"], REDUNDANT);
  await visit(page, "/resources/role/web/edit");
  await page.getByRole("region", { name: "Problems" }).getByRole("button", { name: "Fix" }).click();
  await expect(page.getByRole("button", { name: "Remove prod" })).toHaveCount(0);
  await expect(page.getByRole("heading", { name: "No change" })).toBeVisible();
});

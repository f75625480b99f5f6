// Past a hundred roles, the pages that prove things fetch them apart.
import { pasteInto, roleYaml } from "./support/editor";
import { expect, expectAccessible, test, visit } from "./support/test";

/** So that together they are large enough to be sent compressed. */
const COMMENT = `# ${"An explanation. ".repeat(50)}\n`;
const POLICY = `kind: role_policy
version: v1
metadata: {name: no-root}
spec: {roles: ['team-*'], never: {node_labels: {env: prod}, logins: [root]}}
`;

test.beforeEach(async ({ server }) => {
  const teams = Array.from({ length: 101 }, (_, n) =>
    roleYaml(`team-${n}`, `logins: [u${n}], node_labels: {env: prod}`),
  );
  const web = roleYaml("web", "logins: [www], node_labels: {env: [prod, 'pr*']}");
  await server.cli(["create", "-"], [...teams.map((team) => COMMENT + team), web, POLICY].join("---\n"));
});

test("the editor, the overview, the policies and a comparison all prove with the roles as they are now", async ({
  page,
}) => {
  await visit(page, "/policies");
  await expect(page.getByRole("listitem", { name: "no-root" })).toContainText("Holds");

  await visit(page, "/resources/role/team-7/edit");
  await page.getByRole("combobox", { name: "Logins" }).fill("root");
  await page.keyboard.press("ControlOrMeta+s");
  await page.getByRole("button", { name: "Save anyway" }).click();
  await expect(page).toHaveURL("/resources/role/team-7");
  await page.getByRole("link", { name: "Overview" }).click();
  await page.getByRole("link", { name: "1 policy is broken" }).click();
  await expect(page.getByRole("listitem", { name: "no-root" })).toContainText(/Broken.*team-7/);

  await visit(page, "/compare?first=team-7&second=team-100");
  await expect(
    page.getByRole("region", { name: "Result" }).getByRole("heading", { name: "Incomparable" }),
  ).toBeVisible();
});

test("lint fetches them again after a fix", async ({ page }) => {
  await visit(page, "/lint?rule=redundant-pattern");
  const finding = page.getByRole("article", { name: "web:" });
  await finding.getByRole("button", { name: "Fix" }).click();
  await page.getByRole("button", { name: "Apply the fix" }).click();
  await expect(finding).toHaveCount(0);
});

test.describe("when they cannot be fetched", () => {
  test.use({ expectedErrors: /503/ });

  test("nothing is proved, and trying again goes on", async ({ page }) => {
    await page.route("/workbench/*", (route) => route.fulfill({ status: 503 }));
    await visit(page, "/");
    await expect(page.getByRole("link", { name: "The policies could not be proved" })).toBeVisible();
    await visit(page, "/policies/new");
    await expect(page.getByText("The server answered with status 503.")).toBeVisible();
    await expectAccessible(page);

    await page.unrouteAll();
    await page.getByRole("button", { name: "Try again" }).click();
    await pasteInto(page, "YAML", POLICY.replace("no-root", "again"));
    await expect(page.getByRole("region", { name: "Verdict" })).toContainText("Holds");
  });
});

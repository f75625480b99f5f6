import { join } from "node:path";
import { roleYaml } from "@/lib/server/resources/testing/documents";
import { createDatabase, TEST_DATABASE_URL } from "@/lib/server/store/testing/databases";
import { apiAs } from "./support/accounts";
import { startServer } from "./support/server";
import { expect, test, visit } from "./support/test";

test("a backup made under writes is of one moment, and a running server goes back to it", async ({ page, server }) => {
  const { api } = await apiAs(server, "ada", ["editor", "auditor"]);
  const file = join(server.dataDir, "backup.tar");
  let written = 0;
  const write = async () => {
    const name = `role-${written}`;
    expect((await api(`/resources/role/${name}`, { method: "PUT", body: roleYaml(name) })).status).toBe(201);
    written++;
  };
  await write();
  let backingUp = true;
  const backup = server.cli(["backup", file]).finally(() => (backingUp = false));
  while (backingUp) await write();
  await backup;
  await write();
  await server.cli(["lock", "--user", "ada"]);
  expect((await api("/resources/role")).status).toBe(403);

  await server.cli(["restore", "--force", file]);
  const names = async (...args: string[]) => (await server.cli(args)).match(/role-\d+/g)!.toSorted();
  const roles = await names("get", "roles", "--format", "json");
  expect(roles.length).toBeLessThan(written);
  expect(roles).toEqual(roles.map((_, index) => `role-${index}`).sort());
  expect(await names("audit", "search", "--json", "--type", "role.created")).toEqual(roles);
  await write();

  await visit(page, "/audit");
  await expect(page.getByText("restored the console from a backup")).toBeVisible();
});

test.describe("with the sample data", () => {
  test.use({ demo: true });

  test("a console moves to one on PostgreSQL that is running, sessions and all", async ({ page, server }) => {
    test.skip(!TEST_DATABASE_URL, "needs TEST_DATABASE_URL");
    const file = join(server.dataDir, "backup.tar");
    await server.cli(["backup", "--with-key", file]);
    const database = await createDatabase();
    const moved = await startServer([], { DATABASE_URL: database.url });
    try {
      await moved.cli(["restore", file]);
      for (const question of [
        ["get", "all", "--with-secrets"],
        ["users", "ls"],
        ["audit", "search", "--json", "amara"],
      ]) {
        expect(await moved.cli(question)).toBe(await server.cli(question));
      }
      await visit(page, `${moved.url}/recordings`);
      await page.getByRole("table", { name: "Recordings" }).locator("tbody").getByRole("link").first().click();
      await expect(page.getByRole("region", { name: "Player" })).toHaveAttribute("aria-busy", "false");
      await page.close();
    } finally {
      await moved.stop();
      await database.drop();
    }
  });
});

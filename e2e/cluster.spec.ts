import { realCall } from "@/lib/server/cluster/testing/stand-in";
import { linked as test } from "./support/linked";
import { test as base, expect, expectAccessible, visit } from "./support/test";

base("with no cluster, the page says how to link one", async ({ page }) => {
  await visit(page, "/cluster");
  await expect(page.getByText("No cluster is linked through tctl")).toBeVisible();
});

test("a lock is pending while the cluster is away, and in force once it is back", async ({ page, server, cluster }) => {
  cluster.configure({ faults: { "": realCall("remote: nothing listens on the port") } });
  await server.cli(["lock", "--user=mallory"]);
  await visit(page, "/locks");
  await expect(page.getByText("Pending on teleport.example.com")).toBeVisible();
  cluster.configure({});
  await expect(page.getByText("In force on teleport.example.com")).toBeVisible({ timeout: 30_000 });
  expect(cluster.list("lock")).toMatchObject([{ spec: { target: { user: "mallory" } } }]);
});

test("drift is shown with its proof, and overwritten on request", async ({ page, server, cluster }) => {
  const dev = cluster.get("role", "dev");
  const withLogin = (login: string) => ({
    ...dev,
    spec: { ...dev.spec, allow: { ...dev.spec.allow, logins: [...dev.spec.allow.logins, login] } },
  });
  await server.cli(["create", "-f", "-"], JSON.stringify(withLogin("ours")));
  await server.cli(["lock", "--user=mallory", "--device=laptop"]);
  cluster.put(withLogin("theirs"));

  await visit(page, "/resources/role/dev");
  await expect(page.getByText("This version is not yet applied to the cluster.")).toBeVisible();
  await visit(page, "/cluster");
  await page.getByRole("button", { name: "Pull now" }).click();
  await expect(page.getByRole("row", { name: /role\/dev Drift/ })).toBeVisible({ timeout: 30_000 });
  await expect(page.getByRole("table", { name: "Locks that have not arrived" })).toContainText(
    "dropped the target device",
  );
  await expectAccessible(page);
  await page.getByRole("link", { name: "role/dev" }).click();
  await expect(page.getByText("This change adds access").first()).toBeVisible({ timeout: 60_000 });
  await expect(page.getByRole("region", { name: "Effect" })).toContainText("ours", { timeout: 60_000 });
  await expect(page.getByText(/\d+ of \d+ holders/)).toBeVisible({ timeout: 60_000 });

  const overwrite = { name: "Overwrite the cluster’s copy" };
  await page.getByRole("button", overwrite).click();
  await page.getByRole("dialog").getByRole("button", overwrite).click();
  await expect(page.getByText("No edit waits to be applied")).toBeVisible({ timeout: 30_000 });
  expect(cluster.get("role", "dev").spec.allow.logins).toEqual(withLogin("ours").spec.allow.logins);
  expect(await server.cli(["cluster", "pull"])).toMatch(/role\s+pulled\s+17\s+0/);
});

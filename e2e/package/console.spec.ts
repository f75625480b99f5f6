import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { comparePath } from "@/components/compare/address";
import { fixture } from "@/lib/recording/testing/recordings";
import { createDatabase, TEST_DATABASE_URL } from "@/lib/server/store/testing/databases";
import { createAccount } from "../support/accounts";
import { crowdAt } from "../support/crowd";
import { roleYaml } from "../support/editor";
import { recorderFor } from "../support/recorder";
import { PACKAGE_DIR, startServer } from "../support/server";
import { expect, test, visit } from "../support/test";

const reaching = (env: string) => roleYaml("web", `logins: [ubuntu], node_labels: {env: ${env}}`);

test("the command is linked, and proves a comparison", ({}, testInfo) => {
  const first = testInfo.outputPath("first.yaml");
  writeFileSync(first, reaching("[test, staging]"));
  const printed = execFileSync(join(PACKAGE_DIR, "../.bin/gatehouse"), ["roles", "compare", first, "-", "--json"], {
    input: reaching("'^test|staging$'"),
    encoding: "utf8",
  });
  expect(JSON.parse(printed).relation).toBe("narrower");
});

test("the browser's worker proves a comparison", async ({ page }) => {
  await visit(page, comparePath({ yaml: reaching("[test, staging]") }, { yaml: reaching("'^test|staging$'") }));
  await expect(page.getByRole("region", { name: "Result" })).toContainText("The first is narrower");
  expect(page.workers().map((worker) => new URL(worker.url()).pathname)).toEqual(["/z3/worker.js"]);
});

test("a session is recorded in a terminal", async ({ server }) => {
  const { api, run } = await recorderFor(server, "alice");
  const session = run("echo from-the-package");
  expect(await session.exited).toBe(0);
  await expect.poll(async () => (await api(`/sessions/${session.sid()}/bytes`)).text()).toContain("from-the-package");
});

test.describe("with the sample data", () => {
  test.use({ demo: true });

  test("every page in the sidebar opens", async ({ page }) => {
    await visit(page, "/");
    const links = page.getByRole("navigation").getByRole("link");
    const paths = new Set(await links.evaluateAll((all) => all.map((link) => link.getAttribute("href")!)));
    expect(paths.size).toBeGreaterThan(10);
    for (const path of [...paths, "/icon.svg"]) expect((await page.request.get(path)).status(), path).toBe(200);
  });
});

const onPostgresql = test.extend({
  server: async ({}, provide, testInfo) => {
    testInfo.skip(!TEST_DATABASE_URL, "needs TEST_DATABASE_URL");
    const { url, drop } = await createDatabase();
    const server = await startServer([], { DATABASE_URL: url });
    await provide(server);
    await server.stop();
    await drop();
  },
});

for (const [engine, testOn] of Object.entries({ SQLite: test, PostgreSQL: onPostgresql })) {
  testOn(`on ${engine}, the server's threads store a large upload and index a recording`, async ({ page, server }) => {
    const nodes = Array.from({ length: 3000 }, (_, n) => ({
      kind: "node",
      version: "v2",
      metadata: { name: `n${n}` },
    }));
    const buffer = Buffer.from(JSON.stringify(nodes, null, 4));
    await visit(page, "/import");
    await page
      .getByLabel("Files to import")
      .setInputFiles({ name: "nodes.json", mimeType: "application/json", buffer });
    await page.getByRole("button", { name: "Import 3,000 resources" }).click();
    await expect(page.getByText("1–50 of 3,000")).toBeVisible();

    const { sid, bytes } = fixture("plain");
    await visit(page, "/recordings");
    await page.getByRole("button", { name: "Import" }).click();
    await page
      .getByLabel("Recording files")
      .setInputFiles({ name: "plain.tar", mimeType: "application/x-tar", buffer: bytes });
    await expect
      .poll(() => server.cli(["recordings", "search", "deploy-marker", "--json"]).catch(String))
      .toContain(sid);
    await visit(page, `/recordings/${sid}`);
    await expect(page.locator(".xterm-rows")).toBeAttached();
    await page.keyboard.press("End");
    await expect(page.locator(".xterm-rows")).toContainText("logout");
  });
}

test("a further thread renders pages under load", async () => {
  const server = await startServer(["--render-threads", "1"]);
  try {
    const crowd = crowdAt(server, await createAccount(server, "ada"));
    await crowd.untilThreadHasStarted();
    for (const { text } of await crowd.askBoth("/resources/role")) expect(text).toContain("gatehouse-admin");
  } finally {
    await server.stop();
  }
});

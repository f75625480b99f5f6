import { appendFileSync, copyFileSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { startServer } from "./support/server";
import { expect, expectAccessible, test, visit } from "./support/test";

const SECRET = "s".repeat(32);
const WATCHED = "c344551f-b9e7-4ea5-a1fc-550d02953339";
const POSTED = "11111111-2222-4333-8444-555555555555";
const time = "2026-01-01T00:00:00Z";
const login = (user: string) => JSON.stringify({ event: "user.login", time, user, success: true });

const fed = test.extend({
  server: async ({ demo }, provide, testInfo) => {
    const logs = testInfo.outputPath("log");
    mkdirSync(join(logs, "records"), { recursive: true });
    writeFileSync(join(logs, "today.log"), "");
    const sources = ["--teleport-log-dir", logs, "--teleport-sessions-uri", pathToFileURL(join(logs, "records")).href];
    const server = await startServer([...sources, "--ingest-port", "0", ...(demo ? ["--demo"] : [])], {
      GATEHOUSE_INGEST_SECRET: SECRET,
    });
    await provide(server);
    await server.stop();
  },
});

fed("what a cluster writes and posts appears in the console", async ({ page, server }, testInfo) => {
  const logs = testInfo.outputPath("log");
  appendFileSync(join(logs, "today.log"), `${login("followed")}\n`);
  copyFileSync(
    new URL(`../fixtures/recordings/${WATCHED}.tar`, import.meta.url),
    join(logs, "records", `${WATCHED}.tar`),
  );
  const [, collector] = /event handler is at (\S+)/.exec(server.output())!;
  const post = async (name: string, body: string) =>
    expect((await fetch(`${collector}/ingest/${SECRET}/${name}.log`, { method: "POST", body })).status).toBe(200);
  await post("events", login("posted"));
  for (const event of [
    { ei: 2, event: "session.end", sid: POSTED, user: "posted" },
    { ei: 1, event: "print", data: btoa("from the handler"), bytes: 16 },
    { ei: 0, event: "session.start", sid: POSTED, user: "posted", size: "80:24" },
  ]) {
    await post(`session.${POSTED}`, JSON.stringify({ time, ...event }));
  }

  await expect(async () => {
    await visit(page, "/recordings");
    for (const sid of [WATCHED, POSTED]) expect(await page.locator(`a[href*="${sid}"]`).count()).toBeGreaterThan(0);
    expect(await server.cli(["recordings", "search", "from the handler"])).toContain(POSTED);
  }).toPass();
  const events = await server.cli([
    "audit",
    "search",
    "--type",
    "user.login",
    "--from",
    "2026-01-01",
    "--to",
    "2026-01-01",
  ]);
  for (const user of ["followed", "posted"]) expect(events).toContain(user);
  expect(await server.kill("SIGTERM")).toBe(0);
});

test.describe("with the sample", () => {
  test.use({ demo: true });

  test("the overview says what needs attention, and leads there", async ({ page }) => {
    await visit(page, "/");
    const list = page.getByRole("list", { name: "Needs attention" });
    await expect(list).toContainText(/1 policy is broken.*contractors-off-production/);
    await expect(list).toContainText(/3 locks in force.*goran/);
    await expectAccessible(page);
    await list.getByRole("link", { name: "2 risky sessions in the last 7 days" }).click();
    await expect(page).toHaveURL(/recordings\?risk=high&risk=critical&from=7d/);
  });
});

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { apiAs } from "./support/accounts";
import { expect, expectAccessible, test, visit } from "./support/test";

const LOG_DIR = fileURLToPath(new URL("../fixtures/cluster/audit", import.meta.url));
const LOG = readFileSync(join(LOG_DIR, "0397418c-53c9-4725-ae3c-1f600402d524/2026-12-20.log"), "utf8");
const EVENTS = LOG.trimEnd()
  .split("\n")
  .map((line) => JSON.parse(line));

const rows = (page) => page.getByRole("table", { name: "Events" }).locator("tbody tr");
const totals = (page) => page.getByRole("region", { name: "Histogram" }).getByRole("status");

test("a log is uploaded, filtered, read and exported", async ({ page }) => {
  await visit(page, "/audit");
  await page.getByRole("button", { name: "Import" }).click();
  await page
    .getByLabel("Log files")
    .setInputFiles({ name: "day.log.gz", mimeType: "application/gzip", buffer: gzipSync(`${LOG}junk\n`) });
  await expect(page.getByText("245 events added")).toBeVisible();
  await page.getByText("1 bad line set aside").click();
  await expect(page.getByText("Line 246: not a JSON object")).toBeVisible();
  await page.getByRole("button", { name: "Done" }).click();

  await page.getByRole("button", { name: "User", exact: true }).click();
  await page.getByRole("option", { name: "mallory" }).click();
  await expectAccessible(page);
  await page.keyboard.press("Escape");
  await page.getByRole("radio", { name: "Failed" }).click();
  await expect(page).toHaveURL(/user=mallory&outcome=failure/);
  await page.getByRole("searchbox", { name: "Search events" }).fill("suspicious");
  const expected = EVENTS.filter(
    ({ user, code, reason }) => user === "mallory" && /W$/.test(code) && /Suspicious/.test(reason),
  );
  await expect(page).toHaveURL(/q=suspicious/);
  await expect(rows(page)).toHaveCount(expected.length);
  await expect(totals(page)).toContainText(`${expected.length} event`);

  await rows(page).first().getByRole("link").click();
  const panel = page.getByRole("complementary", { name: "session.rejected" });
  await expect(panel).toContainText("mallory was refused a session");
  await page.reload();
  await expect(panel).toContainText(expected.at(-1).uid);
  await expectAccessible(page);

  await page.getByRole("button", { name: "Export" }).click();
  const download = page.waitForEvent("download");
  await page.getByRole("menuitem", { name: "CSV" }).click();
  const csv = readFileSync(await (await download).path(), "utf8");
  expect(csv.trimEnd().split("\r\n")).toHaveLength(expected.length + 1);
});

test("the histogram zooms, and pages step both ways", async ({ page, server }) => {
  await server.cli(["audit", "import", LOG_DIR]);
  await visit(page, "/audit?q=teleport.example.com");
  await expect(totals(page)).toContainText("245 events");
  const newest = await rows(page).first().textContent();
  await page.getByRole("link", { name: "Older" }).click();
  await expect(rows(page).first()).not.toHaveText(newest);
  await page.getByRole("link", { name: "Newer" }).click();
  await expect(rows(page).first()).toHaveText(newest);

  await visit(page, "/audit?from=2026-12-20T00:17:00Z&to=2026-12-20T00:20:59Z&q=teleport.example.com");
  const chart = page.getByRole("slider");
  const { width } = await chart.boundingBox();
  await chart.dragTo(chart, { sourcePosition: { x: 1, y: 40 }, targetPosition: { x: width / 4 - 3, y: 40 } });
  await expect(page.getByRole("button", { name: "Time range: 2026-12-20 00:17" })).toBeVisible();
  await expect(totals(page)).toContainText(
    `${EVENTS.filter(({ time }) => time.startsWith("2026-12-20T00:17")).length} events`,
  );
});

test("the live tail shows a change as it is made, with a link to the role", async ({ page, server }) => {
  await visit(page, "/audit?type=role.created&from=junk");
  await expect(page.getByText("Nothing matches")).toBeVisible();
  await page.getByRole("button", { name: "Live" }).click();
  await expect(page).toHaveURL(/live=1/);
  await server.cli(["create", "-"], "kind: role\nversion: v7\nmetadata:\n  name: night-shift\n");
  await expect(rows(page)).toContainText(["created the role night-shift"]);
  await rows(page).getByRole("link").click();
  await page.getByRole("link", { name: "The role night-shift" }).click();
  await expect(page).toHaveURL(/\/resources\/role\/night-shift$/);
});

test("a remote import of a large log is searched through the API and the store's thread", async ({
  server,
  request,
}) => {
  const identity = join(server.dataDir, "identity");
  const { token } = await apiAs(server, "ci", ["gatehouse-admin"]);
  writeFileSync(identity, token);
  const remote = ["--addr", server.url, "--identity", identity];
  const headers = { Authorization: `Bearer ${token}` };
  const url = `${server.url}/api/v1/events`;

  const events = Array.from({ length: 51_000 }, (_, n) => ({
    event: "tick",
    time: new Date(1e12 + n * 1000),
    host: `web${n}`,
  }));
  writeFileSync(join(server.dataDir, "ticks.json"), JSON.stringify(events));
  expect(await server.cli(["audit", "import", join(server.dataDir, "ticks.json"), ...remote])).toContain(
    "added: 51000",
  );
  const printed = await server.cli(["audit", "search", "web1", "--json", ...remote]);
  expect(printed.trimEnd().split("\n")).toHaveLength(events.filter(({ host }) => host.startsWith("web1")).length);
  const { counts } = await (await request.get(`${url}/histogram?type=tick`, { headers })).json();
  expect(counts.reduce((sum, count) => sum + count)).toBe(51_000);

  const { cursor } = await (await request.get(`${url}?order=arrival&cursor=end`, { headers })).json();
  expect(await (await request.post(url, { headers, data: EVENTS[0] })).json()).toMatchObject({ added: 1 });
  expect((await request.post(url, { headers, data: { user: "a" } })).status()).toBe(400);
  const page = await (await request.get(`${url}?order=arrival&cursor=${cursor}`, { headers })).json();
  expect(page).toMatchObject({ events: [EVENTS[0]], has_more: false });
});

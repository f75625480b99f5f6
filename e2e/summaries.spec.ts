import type { Page } from "@playwright/test";
import { fixture } from "@/lib/recording/testing/recordings";
import {
  answering,
  hanging,
  KEY,
  resourceText,
  setupText,
  startStandIn,
} from "@/lib/server/summaries/testing/stand-in";
import { apiAs } from "./support/accounts";
import { startServer } from "./support/server";
import { expect, expectAccessible, test, visit } from "./support/test";

const { sid, path } = fixture("plain");
const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });
const rows = (page: Page) => page.getByRole("table", { name: "Recordings" }).locator("tbody tr");

test("from a new policy to the moment of a timeline entry", async ({ page, server }) => {
  const summary = 'A **marker**. <img src="/raw.png"> ![pixel](/pixel.png) [more](/phish)';
  const model = await startStandIn(answering({ summary }));
  await server.cli(["recordings", "import", fixture("joined").path, fixture("db").path]);
  await visit(page, "/summaries");
  await button(page, "New secret").click();
  await page.getByLabel("Name").fill("key");
  await page.getByLabel("API key").fill(KEY);
  await button(page, "Save secret").click();
  await expect(button(page, "Replace")).toBeVisible();
  await button(page, "New model").click();
  await page.getByLabel("Name").fill("small");
  await page.getByLabel("Provider’s model").fill("gpt-test");
  await page.getByLabel("Base URL").fill(model.url);
  await page.getByLabel("Daily token budget").fill("50000");
  await button(page, "Save model").click();
  await button(page, "Test connection").click();
  await expect(page.getByText("small works")).toBeVisible();
  await expect(page.getByText("1,000 of 50,000")).toBeVisible();

  await server.cli(["create", "-"], resourceText("policy", "databases", { kinds: ["db"], model: "absent" }));
  await page.getByRole("link", { name: "New policy" }).click();
  await page.getByLabel("Name").fill("shells");
  await page.getByLabel("Filter").fill('resource.name == "x"');
  await expect(page.getByText("resource.name is not a known name")).toBeVisible();
  await page.getByLabel("Filter").fill('user.metadata.name != "nobody"');
  await expect(page.getByText("It would take 1 of the newest 2 recordings.")).toBeVisible();
  await expect(page.getByText("Taken by databases")).toBeVisible();
  await expectAccessible(page);
  await button(page, "Save policy").click();
  await expect(page.getByRole("table", { name: "Policies" })).toContainText("shells");
  await expectAccessible(page);

  await button(page, "Backfill").click();
  await expect(page.getByText(/1 recording, about [\d,]+ tokens/)).toBeVisible();
  await button(page, "Summarise 1 recording").click();
  await expect(page.getByText("Queued 1 recording.").first()).toBeVisible();

  await server.cli(["recordings", "import", path]);
  await visit(page, `/recordings/${sid}?t=0`);
  const card = page.locator("#summary");
  await expect(card).toContainText("The policy shells matched");
  await expect(card).toContainText('<img src="/raw.png">', { timeout: 60_000 });
  await expect(card.locator("img")).toHaveCount(0);
  await expect(card.getByRole("link")).toHaveCount(1);
  await expect(card.getByRole("listitem").filter({ hasText: "Wiped the disk" })).toContainText("Unverified");
  await expect(page.locator(".xterm-rows")).not.toContainText("deploy-marker");
  await card.getByRole("link", { name: /Printed the marker/ }).click();
  await expect(page.locator(".xterm-rows")).toContainText("echo deploy-marker-7731");
  await expect(page.locator(".xterm-rows")).not.toContainText("missing.txt");
  await expectAccessible(page);

  await visit(page, `/recordings/${fixture("db").sid}`);
  await expect(card).toContainText("there was no inference policy");
  await button(page, "Summarise now").click();
  await page.getByRole("combobox", { name: "Model" }).selectOption("small");
  await button(page, "Summarise").click();
  await expect(card).toContainText("Checked the deployment", { timeout: 60_000 });
  expect(server.output()).not.toContain(KEY);
  model.close();
});

test.describe("with sample data", () => {
  test.use({ demo: true });

  test("the list shows, filters and searches summaries, which are marked as samples", async ({ page }) => {
    await visit(page, "/recordings");
    await expect(rows(page).filter({ hasText: "Sample" })).toHaveCount(3);
    await page.getByLabel("Risk").selectOption("critical");
    await expect(rows(page)).toHaveCount(1);
    await expect(rows(page)).toContainText("kofi");

    await visit(page, "/recordings?q=tried+to+drop");
    await expect(rows(page)).toHaveCount(1);
    await rows(page).getByRole("link").click();
    await expect(page.getByText("no model was called")).toBeVisible();
    await page.getByRole("link", { name: /Refunded order 10571/ }).click();
    await expect(page.getByRole("list", { name: "Queries" }).locator("[aria-current]")).toContainText("UPDATE orders");
  });
});

test("a server that is killed in mid-job leaves the summary to the next, which writes it once", async ({ server }) => {
  test.slow();
  const model = await startStandIn(hanging, answering());
  await server.cli(["create", "-"], setupText(model.url));
  await server.cli(["recordings", "import", path]);
  await expect.poll(() => model.calls.length, { timeout: 60_000 }).toBe(1);
  await server.kill("SIGKILL");

  const next = await startServer([], { GATEHOUSE_DATA_DIR: server.dataDir });
  try {
    const { token } = await apiAs(next, "scraper", ["auditor"]);
    const get = (path: string) => fetch(next.url + path, { headers: { Authorization: `Bearer ${token}` } });
    await expect
      .poll(async () => (await (await get(`/api/v1/sessions/${sid}/summary`)).json()).state, { timeout: 90_000 })
      .toBe("SUMMARY_STATE_SUCCESS");
    expect(model.calls).toHaveLength(2);
    expect(
      (await next.cli(["audit", "search", "--type", "session.summarized", "--json"])).trim().split("\n"),
    ).toHaveLength(1);
    expect((await fetch(`${next.url}/metrics`)).status).toBe(401);
    expect(await (await get("/metrics")).text()).toContain(
      'teleport_summarizer_openai_api_requests{inference_model_name="small"} 1',
    );
  } finally {
    await next.stop();
    model.close();
  }
});

import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import { LEGACY_PAIR } from "@/lib/recording/testing/legacy";
import { fixture } from "@/lib/recording/testing/recordings";
import { apiAs, signInAs } from "./support/accounts";
import { expect, expectAccessible, test, visit } from "./support/test";

const importFixtures = (server, ...names: string[]) =>
  server.cli(["recordings", "import", ...names.map((name) => fixture(name).path)]);
const screen = (page: Page) => page.locator(".xterm-rows");
const rows = (page: Page) => page.getByRole("table", { name: "Recordings" }).locator("tbody tr");

test.use({ expectedErrors: /status of 400/ });

test("an upload is listed, and one search and one click show who ran a command", async ({ page }) => {
  await visit(page, "/recordings");
  await expect(page.getByText("No recordings yet")).toBeVisible();
  await page.getByRole("button", { name: "Import" }).click();
  const files = {
    ...LEGACY_PAIR,
    "plain.tar": fixture("plain").bytes,
    "cut.tar": fixture("padded").bytes.subarray(0, 5000),
    "junk.tar": "junk",
  };
  await page.getByLabel("Recording files").setInputFiles(
    Object.entries(files).map(([name, content]) => ({
      name,
      mimeType: "application/octet-stream",
      buffer: Buffer.from(content),
    })),
  );
  await expect(page.getByText("3 recordings stored, 1 refused.")).toBeVisible();
  await page.getByRole("button", { name: "Done" }).click();
  await expect(rows(page)).toHaveCount(3);
  await expect(page.getByText("Indexing")).toHaveCount(0, { timeout: 60_000 });
  await expect(rows(page).filter({ hasText: "bob" })).toContainText("Incomplete");
  const thumbnail = await page.request.get(`/recordings/${fixture("plain").sid}/thumbnail`);
  expect(await thumbnail.text()).toContain("alice@web-1:~$ whoami");
  await expectAccessible(page);

  await page.getByLabel("Search recordings").fill("echo deploy-marker");
  await expect(page.getByRole("heading", { name: "alice on web-1.example.com" })).toBeVisible();
  await page.getByRole("link", { name: /echo deploy-marker-7731/ }).click();
  await expect(screen(page)).toContainText("echo deploy-marker-7731");
  await expect(screen(page)).not.toContainText("missing.txt");
  await expect(page.locator(".xterm-selection > div").first()).toBeAttached();
  await expectAccessible(page);

  await visit(page, "/audit?type=session.recording.access");
  await page.getByText("played the recording").click();
  await page.getByRole("link", { name: "Play this session" }).click();
  await expect(screen(page)).toBeAttached();
});

test("the terminal plays, resizes, obeys the keyboard and keeps its moment in the address", async ({
  page,
  server,
}) => {
  await importFixtures(server, "resize");
  await page.emulateMedia({ reducedMotion: "no-preference" });
  await visit(page, `/recordings/${fixture("resize").sid}`);
  await expect(screen(page)).toContainText("24 80");
  await page.keyboard.press("End");
  await expect(screen(page)).toContainText("logout");
  await expect(screen(page).locator("> div")).toHaveCount(30);

  await page.getByRole("list", { name: "Timeline" }).getByRole("button").nth(2).click();
  await expect(screen(page).locator("> div")).toHaveCount(15);
  await expect(page).toHaveURL(/\?t=\d/);
  await page.reload();
  await expect(screen(page).locator("> div")).toHaveCount(15);

  await screen(page).click({ force: true });
  await page.keyboard.press(">");
  await expect(page.getByRole("radio", { name: "2×" })).toBeChecked();
  await page.keyboard.press(" ");
  await expect(screen(page)).toContainText("logout");

  const download = page.waitForEvent("download");
  await page.getByRole("button", { name: "Export" }).click();
  await page.getByRole("menuitem", { name: "Original file" }).click();
  expect(readFileSync(await (await download).path()).equals(fixture("resize").bytes)).toBe(true);
});

test("a match in the middle of a flood is found on screen", async ({ page, server }) => {
  await importFixtures(server, "multipart");
  await visit(page, `/recordings/${fixture("multipart").sid}?t=0`);
  await page.getByLabel("Find in this recording").fill("line=15003");
  await page.getByRole("list", { name: "Matches" }).getByRole("button").click();
  await expect(screen(page)).toContainText("line=15003");
});

test("queries, requests, enhanced events and a desktop each have their view", async ({ page, server }) => {
  await importFixtures(server, "db", "app-chunk", "enhanced", "desktop");
  await visit(page, "/recordings?q=Müller");
  await page.getByRole("link", { name: /UPDATE customers/ }).click();
  await expect(page.getByRole("list", { name: "Queries" }).locator("[aria-current]")).toContainText(
    "'Zoë <b>Müller</b> & Söhne'",
  );
  await expectAccessible(page);

  await visit(page, `/recordings/${fixture("app-chunk").sid}`);
  await expect(page.getByRole("list", { name: "Requests" }).getByRole("listitem")).toHaveCount(6);
  await visit(page, `/recordings/${fixture("enhanced").sid}`);
  await expect(page.getByRole("list", { name: "Timeline" })).toContainText("203.0.113.80 port 443");

  await visit(page, `/recordings/${fixture("desktop").sid}?t=999`);
  await expect(page.getByRole("region", { name: "Player" })).toHaveAttribute("aria-busy", "false");
  const pixels = await page.getByRole("img", { name: "Recorded desktop" }).evaluate((canvas: HTMLCanvasElement) => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return btoa(Array.from(data, (byte) => String.fromCharCode(byte)).join(""));
  });
  expect(createHash("sha256").update(pixels, "base64").digest("hex")).toBe(fixture("desktop").desktop.finalRgbaSha256);

  await page.getByRole("button", { name: "Remove" }).click();
  await page.getByRole("button", { name: "Remove recording" }).click();
  await expect(rows(page)).toHaveCount(3);
  await page.getByLabel("Kind").selectOption("Database");
  await expect(rows(page)).toHaveText([/orders-pg/]);
});

test("the filters offer the users of recordings that came after the page", async ({ page, server }) => {
  await importFixtures(server, "plain");
  await visit(page, "/recordings");
  await importFixtures(server, "resize");
  await page.getByRole("button", { name: "User" }).click();
  await page.getByRole("option", { name: "bob" }).click();
  await expect(rows(page)).toHaveText([/web-2/]);
  await page.keyboard.press("Escape");

  await page.route("**/recordings/facets", (route) => route.fulfill({ body: "cut off" }));
  await page.getByRole("button", { name: "Label" }).click();
  await expect(page.getByText("The list could not be loaded, but you can type a label.")).toBeVisible();
});

test("someone with the access role sees only their own sessions", async ({ page, context, server }) => {
  await importFixtures(server, "plain", "resize");
  await signInAs(context, server, "bob", ["access"]);
  await visit(page, "/recordings");
  await expect(rows(page)).toHaveText([/web-2/]);
  await expect(page.getByRole("button", { name: "Import" })).toHaveCount(0);
  expect((await (await page.request.get("/recordings/facets")).json()).user).toEqual([{ value: "bob" }]);
  await visit(page, "/recordings?q=whoami");
  await expect(page.getByText("Nothing matches")).toBeVisible();
  expect((await page.request.get(`/api/v1/sessions/${fixture("plain").sid}/export`)).status()).toBe(404);
});

test("a server that is killed while it indexes leaves the job to the next process", async ({ server }) => {
  const { api } = await apiAs(server, "root", ["gatehouse-admin"]);
  const { bytes, path, sid } = fixture("multipart");
  expect((await api("/sessions/import", { method: "POST", body: bytes })).status).toBe(201);
  await server.kill("SIGKILL");
  // This waits for the dead server's lease to lapse.
  test.setTimeout(180_000);
  expect(await server.cli(["recordings", "import", path])).toContain("1 already stored");
  expect(JSON.parse(await server.cli(["recordings", "search", "line=15003", "--json"]))).toMatchObject({ sid });
});

test("the command line imports, searches and plays on a remote console", async ({ server }, testInfo) => {
  const { token, api } = await apiAs(server, "root", ["gatehouse-admin"]);
  writeFileSync(testInfo.outputPath("identity"), token);
  const remote = (...args: string[]) =>
    server.cli([...args, "--addr", server.url, "--identity", testInfo.outputPath("identity")]);
  const { sid, path } = fixture("kube");
  expect(await remote("recordings", "import", path)).toContain("1 new");
  await expect
    .poll(async () => (await (await api(`/sessions/${sid}`)).json()).state, { timeout: 60_000 })
    .toBe("ready");
  expect(JSON.parse(await remote("recordings", "search", "maintenance", "--json"))).toMatchObject({
    sid,
    text: "maintenance=false",
  });
  expect(await remote("play", sid, "--format", "text")).toBe(
    await (await api(`/sessions/${sid}/export?format=text`)).text(),
  );
});

import { execFile } from "node:child_process";
import { once } from "node:events";
import { request as httpRequest } from "node:http";
import { json } from "node:stream/consumers";
import { promisify } from "node:util";
import type { Page } from "@playwright/test";
import { apiAs, PASSWORD, signInAs } from "./support/accounts";
import { expect, expectAccessible, test, visit } from "./support/test";

async function addTarget(page: Page, label: string, value: string) {
  const input = page.getByRole("combobox", { name: `${label} to lock` });
  await input.fill(value);
  await input.press("Enter");
}

test("one person locks another, whose open page is cut off and comes back when the lock expires", async ({
  page,
  browser,
  server,
}) => {
  const other = await browser.newContext({ baseURL: server.url });
  await signInAs(other, server, "bob", ["editor"]);
  const bob = await other.newPage();
  await visit(bob, "/resources/role");
  await expect(bob.getByRole("table")).toBeVisible();

  await visit(page, "/locks");
  await page.getByRole("link", { name: "New lock" }).click();
  await addTarget(page, "User", "bob");
  await expect(page.getByRole("list", { name: "Impact" })).toContainText("bob: console session");
  await page.getByLabel("Message").fill("Call <b>security</b>.");
  await expectAccessible(page);
  await page.getByRole("button", { name: "Lock bob" }).click();

  const message = 'lock targeting User:"bob" is in force: Call <b>security</b>.';
  await expect(bob.getByText(message)).toBeVisible();
  await expect(bob.getByRole("table")).toHaveCount(0);
  await bob.reload();
  await expect(bob.getByText(message)).toBeVisible();
  await expectAccessible(bob);

  const panel = page.getByRole("complementary", { name: "Lock on user bob" });
  await expect(panel).toContainText("holds in Gatehouse and its watchers only");
  await expect(panel).toContainText("tctl lock --user=bob --message='Call <b>security</b>.'");
  await expectAccessible(page);

  await panel.getByRole("button", { name: "Set expiry" }).click();
  await page.getByLabel("Duration (TTL)").fill("3s");
  await page.getByRole("dialog").getByRole("button", { name: "Set expiry" }).click();
  await expect(bob.getByRole("heading", { name: "Roles" })).toBeVisible({ timeout: 30_000 });
  await expect(page.getByRole("heading", { name: "No lock is in force" })).toBeVisible();
  await other.close();
});

test("a lock made on the host's command line cuts a page, a stream and an upload, and refuses sign-in", async ({
  page,
  server,
}) => {
  const { token, api } = await apiAs(server, "robot", ["gatehouse-admin"]);
  await visit(page, "/resources/role");
  const stream = await api("/locks/watch");
  expect(stream.headers.get("content-encoding")).toBeNull();
  const upload = httpRequest(`${server.url}/api/v1/resources`, {
    method: "POST",
    headers: { Authorization: `Bearer ${token}` },
  });
  const uploadAnswer = once(upload, "response");
  upload.write("kind: role\n");

  const [, name] = /"(.+)"/.exec(await server.cli(["lock", "--role=gatehouse-admin", "--message=Drill."]))!;
  const error = { code: "locked", message: 'lock targeting Role:"gatehouse-admin" is in force: Drill.' };
  const refused = await api("/resources/role");
  expect([refused.status, refused.headers.get("cache-control"), await refused.json()]).toEqual([
    403,
    "no-store",
    { error },
  ]);
  expect(await stream.text()).toContain(`event: refused\ndata: ${JSON.stringify(error)}\n\n`);
  expect(await json((await uploadAnswer)[0])).toEqual({ error });
  upload.destroy();
  await expect(page.getByText(error.message)).toBeVisible();

  const signIn = await page.context().newPage();
  await visit(signIn, "/sign-in");
  await signIn.getByLabel("Username").fill("admin");
  await signIn.getByLabel("Password", { exact: true }).fill(PASSWORD);
  await signIn.getByRole("button", { name: "Sign in" }).click();
  await expect(signIn.getByText(error.message)).toBeVisible();

  await server.cli(["rm", `locks/${name}`]);
  expect((await api("/resources/role")).status).toBe(200);
  await expect(page.getByRole("heading", { name: "Roles" })).toBeVisible();
});

test("locking yourself takes your name", async ({ page }) => {
  await visit(page, "/locks/new?target=role:gatehouse-admin");
  await expect(page.getByText("This locks you out too")).toBeVisible();
  await page.getByRole("button", { name: "Lock 1 target" }).click();
  const confirm = page.getByRole("button", { name: "Lock myself out" });
  await expect(confirm).toBeDisabled();
  await page.getByLabel("Type admin to confirm").fill("admin");
  await confirm.click();
  await expect(page.getByRole("heading", { name: "You are locked out" })).toBeVisible();
});

test("the check API follows the settings page, and refuses what it does not understand", async ({ page, server }) => {
  const { api } = await apiAs(server, "robot", ["editor"]);
  const post = async (path: string, body: object) =>
    (await api(path, { method: "POST", body: JSON.stringify(body) })).json();
  await visit(page, "/settings/locking");
  await page.getByRole("radio", { name: /^Strict/ }).check();
  await page.getByRole("button", { name: "Save mode" }).click();
  await expect(page.getByText("Saved the locking mode.", { exact: true })).toBeVisible();
  await expectAccessible(page);

  const { lock } = await post("/locks", { target: { login: "root" }, ttl: "1h" });
  expect(lock.spec.created_by).toBe("robot");
  expect(await post("/locks/check", { user: "eve", login: "root" })).toMatchObject({
    locked: true,
    locks: [lock],
    mode: "strict",
  });
  expect(await post("/locks/check", { user: "eve" })).toMatchObject({ locked: false });
  for (const body of [{}, { username: "eve" }])
    expect(await post("/locks/check", body)).toMatchObject({ error: { code: "invalid" } });
});

test("a program that imports gatehouse/locks hears of a lock, and can then end", async ({ server }) => {
  const { token } = await apiAs(server, "gateway", ["editor"]);
  const program = `
    import { watchLocks } from "gatehouse/locks";
    const watcher = watchLocks(${JSON.stringify({ addr: server.url, token })});
    await watcher.ready;
    watcher.guard({ login: "root" }, ({ message }) => (console.log(message), watcher.close()));
    console.log("watching");`;
  const running = promisify(execFile)(process.execPath, ["--input-type=module", "--eval", program]);
  await Promise.race([running, once(running.child.stdout!, "data")]);
  await server.cli(["lock", "--login=root"]);
  expect((await running).stdout).toBe('watching\nlock targeting Login:"root" is in force\n');
});

test.describe("with sample data", () => {
  test.use({ demo: true });

  test("several targets are locked at once, with warnings that do not refuse", async ({ page }) => {
    await visit(page, "/locks/new");
    await addTarget(page, "User", "Bruno");
    await page.getByRole("button", { name: "Use bruno instead" }).click();
    await addTarget(page, "User", "nobody");
    await expect(page.getByText('no user "nobody" is known to Gatehouse')).toBeVisible();
    await page.getByRole("button", { name: "Add another kind of target" }).click();
    await page.getByRole("combobox", { name: "Role to lock" }).fill("db");
    await page.getByRole("option", { name: "dba" }).click();
    await expect(page.getByText("Each target locks on its own")).toBeVisible();
    await page.getByRole("radio", { name: "For a duration" }).check();
    await page.getByRole("button", { name: "7d" }).click();
    await page.getByRole("button", { name: "Lock 3 targets, stopping 2 users" }).click();

    const row = page.getByRole("row", { name: /Role dba/ });
    await expect(row).toContainText("6d 23h 59m left");
    await page.getByRole("button", { name: "Extend" }).click();
    await page.getByRole("button", { name: "Extend lock" }).click();
    await expect(page.getByRole("row", { name: /User bruno/ })).toContainText("7d 00h 59m left");
  });

  test("unlocking a user shows the lock that still holds them", async ({ page, server }) => {
    await server.cli(["lock", "--role=qa", "--message=Testing is paused."]);
    await visit(page, "/locks");
    await page.getByRole("link", { name: "User goran" }).click();
    await page.getByRole("button", { name: "Expire now" }).click();
    await expect(page.getByRole("dialog")).toContainText("1 other lock still holds user goran");
    await page.getByRole("button", { name: "Expire lock" }).click();

    await expect(page.getByText("1 lock still holds user goran")).toBeVisible();
    await page.getByRole("link", { name: "Role qa" }).click();
    await page.getByRole("button", { name: "Remove" }).click();
    await page.getByRole("button", { name: "Remove lock" }).click();
    await expect(page.getByText("No lock holds role qa")).toBeVisible();

    await page.getByRole("link", { name: "Show all locks" }).click();
    await page.getByRole("link", { name: "Expired" }).click();
    await expect(page.getByRole("row", { name: /User goran/ })).toContainText("Expired just now");
  });

  test("the access explorer names a lock as the reason for a denial", async ({ page }) => {
    await visit(page, "/access?user=goran");
    await page
      .getByRole("row", { name: /Locked/ })
      .first()
      .getByRole("link")
      .click();
    const answer = page.getByRole("region", { name: /^Can goran/ });
    await expect(answer).toContainText("Refused");
    await expect(answer).toContainText('lock targeting User:"goran" is in force: Laptop reported stolen.');
    await expect(page.getByRole("region", { name: "By the roles alone" })).toContainText("Allowed");
    await expectAccessible(page);
    await answer.getByRole("link", { name: "See where it is enforced" }).click();
    await expect(page.getByRole("complementary", { name: "Lock on user goran" })).toBeVisible();
  });
});

test("someone who is locked out can sign out", async ({ browser, server }) => {
  const other = await browser.newContext({ baseURL: server.url });
  await signInAs(other, server, "bob", ["editor"]);
  await server.cli(["lock", "--user=bob"]);
  const bob = await other.newPage();
  await visit(bob, "/locked");
  await bob.getByRole("button", { name: "Sign out" }).click();
  await expect(bob.getByRole("heading", { name: "Sign in" })).toBeVisible();
  await other.close();
});

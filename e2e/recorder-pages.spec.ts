import { recorderFor, setRecordingConfig } from "./support/recorder";
import { expect, expectAccessible, test, visit } from "./support/test";

test("a session is watched live, and then played", async ({ page, server }) => {
  await setRecordingConfig(server, { mode: "node-sync" });
  const { run } = await recorderFor(server, "alice");
  await visit(page, "/recordings/live");
  await expect(page.getByText("No session is under way")).toBeVisible();

  const session = run('echo "before you came"; read line; echo "got $line"; read line', "--label", "env=prod");
  await expect(page.getByRole("row", { name: /alice.*Live/ })).toBeVisible();
  await expectAccessible(page);
  await page.getByRole("link", { name: "alice" }).click();
  await expect(page.locator(".xterm-rows")).toContainText("before you came");
  session.child.stdin.write("héllo <b>\n");
  await expect(page.locator(".xterm-rows")).toContainText("got héllo <b>");
  await expectAccessible(page);

  session.child.stdin.end();
  await page.getByRole("link", { name: "Play the recording" }).click();
  await expect(page).toHaveURL(`/recordings/${session.sid()}`);
  expect(await server.cli(["audit", "search", "--type", "session.recording.access", "--json"])).toContain(
    session.sid(),
  );
});

test("the mode and encryption are set, the key is rotated, and an unknown key is refused", async ({ page, server }) => {
  await visit(page, "/recordings/settings");
  await expect(page.getByRole("radio", { name: "node", exact: true })).toBeChecked();
  await page.getByRole("radio", { name: "off" }).check();
  await page.getByLabel("Encrypt new recordings").check();
  await page.getByRole("button", { name: "Save settings" }).click();
  await page.getByRole("button", { name: "Rotate" }).click();
  await page.getByRole("button", { name: "Rotate key" }).click();
  await expect(page.getByRole("table", { name: "Keys" }).getByRole("row")).toHaveText([
    /State/,
    /Active/,
    /Replay only/,
  ]);
  expect(await server.cli(["get", "session_recording_config"])).toMatch(/enabled: true\n\s+mode: "off"/);

  await page.getByLabel("Manage keys by hand").check();
  await page.getByRole("button", { name: "Add key" }).click();
  await page.getByLabel("Label of key 1").fill("absent");
  await page.getByRole("button", { name: "Save settings" }).click();
  await expect(page.getByText('the pem key "absent" cannot be used')).toBeVisible();
  await expect(page.getByLabel("Label of key 1")).toHaveValue("absent");
  await expectAccessible(page);
});

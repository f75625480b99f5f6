import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Agent, request } from "undici";
import { opensslKeys } from "@/lib/forwarder/testing/keys";
import { eventLines, setUpForwarder } from "./support/forwarder";
import { startServer } from "./support/server";
import { expect, expectAccessible, test, visit } from "./support/test";

const PATIENCE = { timeout: 90_000, intervals: [20] };

test("twenty kills, with 5xx answers and restarts of the receiver, lose none of 50,000 events", async ({ server }) => {
  test.slow();
  const [total, kills, batch] = [50_000, 20, 200];
  const { receiver, settings, launch } = await setUpForwarder(server, { delayMs: 5 });
  const flags = ["--start-time", "2020-01-01T00:00:00Z", "--types", "exec", "--fluentd-batch", String(batch)];
  await server.cli(["audit", "import", "-"], eventLines(0, total / 2, "2024-05-01T10:00:00Z"));
  let requests = 0;
  receiver.answer = () => (++requests % 17 === 0 ? 503 : 200);

  let [restarts, late] = [0, Promise.resolve("")];
  for (let kill = 0; kill < kills; kill++) {
    const stop = launch(...flags);
    const goal = receiver.count + 1000;
    try {
      await expect.poll(() => receiver.count, PATIENCE).toBeGreaterThanOrEqual(Math.min(goal, total));
      // The second half arrives while the first is on its way, and is older than all of it.
      if (kill === 0)
        late = server.cli(["audit", "import", "-"], eventLines(total / 2, total / 2, "2021-01-01T00:00:00Z"));
      if (kill % 4 === 1) {
        const before = receiver.count;
        await receiver.restart();
        restarts++;
        await expect.poll(() => receiver.count, PATIENCE).toBeGreaterThanOrEqual(Math.min(before + 1, total));
      }
    } finally {
      await stop("SIGKILL");
    }
  }
  await late;
  await server.cli(["forward", "start", ...settings, ...flags, "--exit-on-last-event"]);
  await receiver.stop();

  expect(new Set(receiver.events().map(({ uid }) => uid)).size).toBe(total);
  expect(receiver.count - total).toBeLessThanOrEqual((kills + restarts) * batch);
  expect(receiver.refusals).toBeGreaterThan(0);
});

test("the page shows how to set a forwarder up, and then how it is doing", async ({ page, server }) => {
  await visit(page, "/forwarders");
  await expect(page.getByText("No forwarder has reported")).toBeVisible();
  await expect(page.getByText(`gatehouse forward configure forwarder ${server.url}`)).toBeVisible();

  const { receiver, settings, launch } = await setUpForwarder(server);
  await server.cli(["audit", "import", "-"], eventLines(0, 1200, "2024-05-01T10:00:00Z"));
  receiver.answer = (events) => (events.some(({ uid }) => uid === "e7") ? 400 : 200);
  const stop = launch("--start-time", "2020-01-01T00:00:00Z", "--types", "exec");
  try {
    await expect(page.getByText("1,199 events since its start")).toBeVisible(PATIENCE);
    await expect(page.getByText("The collector refused 1 event")).toBeVisible();
    await expect(page.getByText("Running", { exact: true })).toBeVisible();

    receiver.answer = () => 503;
    await server.cli(["audit", "import", "-"], eventLines(1200, 3, new Date().toISOString()));
    await expect(page.getByText(/will keep trying: HTTP 503/)).toBeVisible(PATIENCE);
    await expect(page.getByText("3 events waiting")).toBeVisible();
    await expectAccessible(page);

    receiver.answer = () => 200;
    expect(await server.cli(["forward", "resend", ...settings])).toBe("Sent: 1. Still set aside: 0.\n");
  } finally {
    expect(await stop("SIGTERM")).toBe(0);
    await receiver.stop();
  }
  await expect(page.getByText("Stopped", { exact: true })).toBeVisible();
  await expect(page.getByText("The collector refused")).toBeHidden();
});

test("a client certificate stands in for the token, and no header stands in for the certificate", async () => {
  const user = "teleport-event-handler";
  const keys = opensslKeys(user, test.info().outputPath());
  const at = (name: string) => join(keys, name);
  const tls = ["--tls-cert", at("server.crt"), "--tls-key", at("server-plain.key"), "--tls-client-ca", at("ca.crt")];
  const server = await startServer(tls);
  try {
    const { receiver, settings } = await setUpForwarder(server);
    await server.cli(["audit", "import", "-"], eventLines(0, 3, "2024-05-01T10:00:00Z"));
    await server.cli([
      ...["forward", ...settings, "--start-time", "2020-01-01T00:00:00Z", "--types", "exec", "--exit-on-last-event"],
      ...["--teleport-identity", "", "--teleport-ca", at("ca.crt")],
      ...["--teleport-cert", at("client.crt"), "--teleport-key", at("client.key")],
    ]);
    await receiver.stop();
    expect(receiver.count).toBe(3);

    const claim = encodeURIComponent(JSON.stringify({ user, fingerprint: "AB", expiresAtMs: Date.now() + 3_600_000 }));
    const { statusCode } = await request(`${server.url}/api/v1/events`, {
      headers: { "X-Gatehouse-Certificate": claim },
      dispatcher: new Agent({ connect: { ca: readFileSync(at("ca.crt")) } }),
    });
    expect(statusCode).toBe(401);
  } finally {
    await server.stop();
  }
});

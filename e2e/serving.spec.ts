import { spawnSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { roleYaml } from "@/lib/server/resources/testing/documents";
import { openStore } from "@/lib/server/store/open";
import { createDatabase, TEST_DATABASE_URL } from "@/lib/server/store/testing/databases";
import { apiAs, linkIn, PASSWORD } from "./support/accounts";
import { postAction } from "./support/actions";
import { ownServers } from "./support/own-servers";
import { runGatehouse } from "./support/server";
import { expect, test, visit } from "./support/test";

const { start, cleanUps } = ownServers();

for (const engine of ["SQLite", "PostgreSQL"]) {
  test.describe(`on ${engine}`, () => {
    test.skip(engine === "PostgreSQL" && !TEST_DATABASE_URL, "needs TEST_DATABASE_URL");

    async function newDatabaseUrl() {
      if (engine === "SQLite") return undefined;
      const { url, drop } = await createDatabase();
      cleanUps.push(drop);
      return url;
    }

    test("killing the server during writes loses none that it acknowledged, and leaves none without its event", async () => {
      const databaseUrl = await newDatabaseUrl();
      let server = await start([], { DATABASE_URL: databaseUrl });
      const { dataDir } = server;
      const headers = { Authorization: `Bearer ${(await apiAs(server, "ada", ["editor"])).token}` };
      const acknowledged: string[] = [];
      let sent = 0;

      for (const killAt of [10, 35, 60]) {
        const writer = async () => {
          for (;;) {
            const names = ["a", "b", "c"].map((part) => `r${sent}${part}`);
            sent++;
            const body = names.map((name) => roleYaml(name)).join("---\n");
            const response = await fetch(`${server.url}/api/v1/resources`, { method: "POST", headers, body }).catch(
              () => {},
            );
            if (!response) return;
            expect(response.status).toBe(200);
            if (acknowledged.push(...names) >= killAt * 3) await server.kill("SIGKILL");
          }
        };
        await Promise.all(Array.from({ length: 8 }, writer));
        server = await start([], { DATABASE_URL: databaseUrl, GATEHOUSE_DATA_DIR: dataDir });
      }

      const store = await openStore({ dataDir, databaseUrl });
      cleanUps.push(store.close);
      const namesOf = (rows: { name: string }[]) => rows.map(({ name }) => name).sort();
      const stored = namesOf(await store.db.resource.findMany({ where: { updatedBy: "ada" } }));
      const events = (await store.db.auditEvent.findMany()).map(({ body }) => JSON.parse(body));
      expect(acknowledged.length).toBeGreaterThanOrEqual(180);
      expect(stored).toEqual(expect.arrayContaining(acknowledged));
      expect(stored).toHaveLength(new Set(stored.map((name) => name.slice(0, -1))).size * 3);
      expect(namesOf(events.filter(({ event }) => event === "role.created"))).toEqual(stored);
      expect(namesOf(await store.db.resourceVersion.findMany({ where: { by: "ada" } }))).toEqual(stored);
    });

    test("a server and several commands can be the first to open a store, all at once", async ({}, testInfo) => {
      const env = { DATABASE_URL: await newDatabaseUrl(), GATEHOUSE_DATA_DIR: testInfo.outputPath("store") };
      const names = ["one", "two", "three"];
      const [server] = await Promise.all([
        start([], env),
        ...names.map((name) => runGatehouse(["create"], env, roleYaml(name))),
      ]);
      expect(JSON.parse(await server.cli(["get", "roles", "--format=json"]))).toHaveLength(4 + names.length);
    });
  });
}

test("it reports its health without a token, refuses a taken port, and stops cleanly", async ({ server }) => {
  for (const path of ["/healthz", "/readyz"])
    expect(await (await fetch(server.url + path)).json()).toEqual({ status: "ok" });
  await expect(server.cli(["serve", "--port", new URL(server.url).port])).rejects.toMatchObject({
    code: 1,
    stderr: expect.stringContaining("the port is in use"),
  });
  expect(await server.kill("SIGTERM")).toBe(0);
});

test("with a certificate it serves https, and the session's cookie is for https alone", async ({
  browser,
}, testInfo) => {
  mkdirSync(testInfo.outputDir, { recursive: true });
  const [cert, key] = [testInfo.outputPath("cert.pem"), testInfo.outputPath("key.pem")];
  const subject = ["-subj", "/CN=127.0.0.1", "-days", "1"];
  const made = spawnSync("openssl", [
    "req",
    "-x509",
    "-newkey",
    "rsa:2048",
    "-nodes",
    "-out",
    cert,
    "-keyout",
    key,
    ...subject,
  ]);
  test.skip(made.error !== undefined, "needs openssl, to make a certificate");

  const server = await start(["--tls-cert", cert, "--tls-key", key]);
  const page = await browser.newPage({ ignoreHTTPSErrors: true });
  cleanUps.push(() => page.close());
  await visit(page, linkIn(server.output()));
  await page.getByLabel("Username").fill("ada");
  await page.getByLabel("Password").fill(PASSWORD);
  await page.getByRole("button", { name: "Create account" }).click();
  await expect(page.getByRole("button", { name: "Signed in as ada" })).toBeVisible();
  expect(await page.context().cookies()).toMatchObject([{ name: "__Host-gatehouse_session", secure: true }]);
});

test("behind a proxy, links and actions go by the public URL", async () => {
  const server = await start(["--public-url", "https://console.test"]);
  expect(linkIn(await server.cli(["users", "add", "ada", "--roles", "access"]))).toMatch(
    /^https:\/\/console\.test\/invite/,
  );
  const secret = new URL(linkIn(server.output())).searchParams.get("token");
  const input = { secret, name: "root", password: PASSWORD };
  const response = await postAction(server.url, "redeemLinkAction", input, { Origin: "https://console.test" });
  expect(response.headers.getSetCookie()).toEqual([expect.stringMatching(/^__Host-gatehouse_session=.*; Secure/)]);
});

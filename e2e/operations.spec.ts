import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import http from "node:http";
import net from "node:net";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { collect } from "@/lib/recording/byte-reader";
import { writeStream } from "@/lib/recording/stream/writer";
import { terminalSession } from "@/lib/recording/testing/recordings";
import { roleYaml } from "@/lib/server/resources/testing/documents";
import { openStore } from "@/lib/server/store/open";
import { createDatabase, TEST_DATABASE_URL } from "@/lib/server/store/testing/databases";
import { answering, hanging, KEY, resourceText, startStandIn } from "@/lib/server/summaries/testing/stand-in";
import { apiAs, linkIn, signInAs } from "./support/accounts";
import { ownServers } from "./support/own-servers";
import { recorderFor } from "./support/recorder";
import { BIN, runGatehouse, type RunningServer } from "./support/server";
import { expect, test, visit } from "./support/test";

test.use({ signedIn: false });

const { start, cleanUps } = ownServers();

function logOf(server: RunningServer, msg: string) {
  const lines = server.output().split("\n").slice(0, -1);
  const entries = lines.filter((line) => line.startsWith("{")).map((line) => JSON.parse(line));
  return entries.filter((entry) => entry.msg === msg);
}

const WRITER = JSON.stringify({
  kind: "role",
  version: "v7",
  metadata: { name: "writer" },
  spec: { allow: { rules: [{ resources: ["*"], verbs: ["*"] }] } },
});

async function writerOn(server: RunningServer) {
  await server.cli(["create"], WRITER);
  const { token, api } = await apiAs(server, "ada", ["writer"]);
  const headers = { Authorization: `Bearer ${token}` };
  const metrics = async () => (await fetch(`${server.url}/metrics`, { headers })).text();

  /** Sends the first half of a body, and returns the way to send the rest and get the status. */
  function begin(path: string, body: Uint8Array) {
    const request = http.request(`${server.url}/api/v1${path}`, { method: "POST", headers });
    const answered = once(request, "response").then(
      ([response]) => response.resume().statusCode,
      () => "cut off",
    );
    request.write(body.subarray(0, body.length >> 1));
    return { answered, finish: () => (request.end(body.subarray(body.length >> 1)), answered) };
  }
  /** The scrape is one of them. */
  const hasOpen = (count: number) => expect.poll(metrics).toContain(`gatehouse_http_requests_open ${count + 1}\n`);
  return { token, api, metrics, begin, hasOpen };
}

const recording = (sid: string) => collect(writeStream([terminalSession(["$ ls\r\n"], { sid })]));
const eventLines = (count: number, fields: object = {}) =>
  Buffer.from(Array.from({ length: count }, (_, ei) => JSON.stringify({ event: "exec", ei, ...fields })).join("\n"));

for (const engine of ["SQLite", "PostgreSQL"]) {
  test.describe(`on ${engine}`, () => {
    test.skip(engine === "PostgreSQL" && !TEST_DATABASE_URL, "needs TEST_DATABASE_URL");

    async function newDatabase() {
      if (engine === "SQLite") return { DATABASE_URL: undefined };
      const { url, drop } = await createDatabase();
      cleanUps.push(drop);
      return { DATABASE_URL: url };
    }

    test("requests, faults and jobs are logged and counted, across bundles and threads", async () => {
      const env = await newDatabase();
      const server = await start([], env);
      const { token, api, metrics } = await writerOn(server);
      const link = new URL(linkIn(server.output()));
      await fetch(link);
      await fetch(`${server.url}/no/such/hunter2`);
      const answer = await api("/sessions/hunter2?q=hunter2");
      await api("/events", { method: "POST", body: eventLines(1500, { padding: "x".repeat(100) }) });
      await api("/sessions/import?name=one.tar", { method: "POST", body: Buffer.from(await recording("one")) });
      // Held on to, because Node closes the stream of a response that it collects unread.
      const watch = await api("/locks/watch");

      await expect.poll(() => logOf(server, "job")).toMatchObject([{ type: "recording.index", outcome: "done" }]);
      expect(logOf(server, "request")).toContainEqual(
        expect.objectContaining({
          requestId: answer.headers.get("x-request-id"),
          route: "/api/v1/sessions/[sid]",
          status: 404,
          user: "ada",
        }),
      );
      const figures = await metrics();
      expect(figures).toContain('gatehouse_http_requests_total{method="GET",route="other",status="404"} 1\n');
      expect(figures).toContain("gatehouse_events_appended_total 1501\n");
      expect(figures).toContain("gatehouse_lock_watchers 1\n");
      expect(figures).toMatch(/^nodejs_eventloop_lag_p99_seconds \d/m);
      await watch.body!.cancel();
      await expect.poll(metrics).toContain("gatehouse_lock_watchers 0\n");

      const store = await openStore({ dataDir: server.dataDir, databaseUrl: env.DATABASE_URL });
      await store.write((tx) => tx.execute('ALTER TABLE "Upload" RENAME TO "Gone"', [])).finally(store.close);
      const failed = await api("/sessions/live");
      const requestId = failed.headers.get("x-request-id");
      expect((await failed.json()).error.message).toContain(`under request ${requestId}`);
      await expect.poll(() => logOf(server, "fault")).toContainEqual(expect.objectContaining({ requestId }));

      const others = server.output().replace(link.href, "");
      for (const secret of [token, link.searchParams.get("token")!, "hunter2"])
        expect(others + figures).not.toContain(secret);
      expect(others.split("\n").filter((line) => line.trim() && !line.startsWith("{"))).toHaveLength(2);
    });

    test("at a signal, what is under way finishes or is taken up again, and nothing is lost", async () => {
      const env = await newDatabase();
      const server = await start(["--shutdown-grace", "2m"], env);
      const { api, begin, hasOpen } = await writerOn(server);
      const model = await startStandIn(hanging, answering());
      cleanUps.push(model.close);
      const openai = { openai_model_id: "m", api_key_secret_ref: "key", base_url: model.url };
      const specs = { secret: { value: KEY }, model: { openai }, policy: { kinds: ["ssh"], model: "key" } };
      for (const [kind, spec] of Object.entries(specs)) await server.cli(["create"], resourceText(kind, "key", spec));
      await api("/sessions/import?name=one.tar", { method: "POST", body: Buffer.from(await recording("one")) });
      await expect.poll(() => model.calls.length).toBe(1);

      const watch = await api("/locks/watch");
      const underWay = [
        begin("/resources", Buffer.from(roleYaml("late"))),
        begin("/events", eventLines(5000)),
        begin("/sessions/import?name=two.tar", await recording("two")),
      ];
      await hasOpen(4);
      const session = (await recorderFor(server, "alice")).run("echo before; read line; echo after");
      cleanUps.push(() => session.child.kill("SIGKILL"));
      await session.sees("before");
      const { port } = new URL(server.url);
      const idle = net.connect(Number(port), "127.0.0.1");
      idle.write("GET /healthz HTTP/1.1\r\nHost: localhost\r\n\r\n");
      await once(idle, "data");

      const exited = server.kill("SIGTERM");
      await Promise.all([once(idle.resume(), "close"), watch.text()]);
      // Polled, as `fetch` may first try a connection that has just been closed.
      for (const ask of [() => fetch(`${server.url}/readyz`), () => api("/resources/role")])
        await expect.poll(() => ask().then(({ status }) => status, String)).toBe(503);
      expect(await Promise.all(underWay.map(({ finish }) => finish()))).toEqual([200, 200, 201]);
      expect(await exited).toBe(0);

      const next = await start(["--port", port], { ...env, GATEHOUSE_DATA_DIR: server.dataDir });
      session.child.stdin.write("\n");
      expect(await session.exited).toBe(0);
      expect(await next.cli(["play", session.sid(), "--format", "raw"])).toMatch(/before[^]*after/);
      expect((await next.cli(["audit", "search", "--type", "exec", "--json"])).trim().split("\n")).toHaveLength(5000);
      expect([(await api("/resources/role/late")).status, (await api("/sessions/two")).status]).toEqual([200, 200]);
      await expect
        .poll(async () => (await (await api("/sessions/one/summary")).json()).state)
        .toBe("SUMMARY_STATE_SUCCESS");
    });

    test("retention removes what is old, and the pages say for how long things are kept", async ({ browser }) => {
      const env = await newDatabase();
      const first = await start([], env);
      const { api } = await writerOn(first);
      await api("/events", { method: "POST", body: eventLines(2500, { time: "2020-01-01T00:00:00Z" }) });
      await first.kill("SIGTERM");
      const periods = { GATEHOUSE_RECORDING_RETENTION: "1y", GATEHOUSE_DATA_DIR: first.dataDir };
      const server = await start(["--event-retention", "90d"], { ...env, ...periods });
      await expect.poll(() => logOf(server, "retention removed")).toMatchObject([{ kind: "events", count: 2500 }]);

      const page = await browser.newPage();
      cleanUps.push(() => page.close());
      await signInAs(page.context(), server, "admin");
      await visit(page, `${server.url}/audit`);
      await expect(page.getByText("Events are kept for 90 days")).toBeVisible();
      await expect(page.getByText(/Retention removed .*500/)).toBeVisible();
      await visit(page, `${server.url}/recordings`);
      await expect(page.getByText("Recordings are kept for 365 days")).toBeVisible();
    });
  });
}

test("a request that outlasts its grace is cut off, and a second signal does not wait for one", async () => {
  for (const grace of ["100ms", "1h"]) {
    const server = await start(["--shutdown-grace", grace]);
    const { begin, hasOpen } = await writerOn(server);
    const { answered } = begin("/events", eventLines(10));
    await hasOpen(1);
    const exited = server.kill("SIGTERM");
    await expect.poll(() => logOf(server, "stopping")).toHaveLength(1);
    if (grace === "1h") void server.kill("SIGTERM");
    expect([await exited, await answered]).toEqual([grace === "1h" ? null : 0, "cut off"]);
  }
});

test("a stop that cannot finish ends at its deadline", async () => {
  const server = await start(["--shutdown-grace", "2s"]);
  const { begin, hasOpen, api } = await writerOn(server);
  await api("/resources", { method: "POST", body: roleYaml("early") });
  const store = await openStore({ dataDir: server.dataDir });
  cleanUps.push(store.close);
  // The server's write waits for this one.
  await store.write(async () => {
    void begin("/events", eventLines(10)).finish();
    await hasOpen(1);
    expect(await server.kill("SIGTERM")).toBe(1);
  });
});

test("during the delay it is not ready, and still serves", async () => {
  const server = await start(["--shutdown-delay", "1h"]);
  void server.kill("SIGTERM");
  await expect.poll(async () => (await fetch(`${server.url}/readyz`)).status).toBe(503);
  expect((await fetch(`${server.url}/setup`)).status).toBe(200);
});

test("a signal ends a start that is waiting for its database", async ({}, testInfo) => {
  const silent = net.createServer().listen(0, "127.0.0.1");
  cleanUps.push(() => silent.close());
  await once(silent, "listening");
  const DATABASE_URL = `postgresql://app@127.0.0.1:${(silent.address() as net.AddressInfo).port}/app`;
  const args = [BIN, "serve", "--port", "0", "--data-dir", testInfo.outputPath("store")];
  const child = spawn(process.execPath, args, { env: { ...process.env, DATABASE_URL } });
  const [[socket], printed] = [await once(silent, "connection"), text(child.stdout)];
  socket.on("error", () => {});
  child.kill("SIGTERM");
  expect([await once(child, "exit"), await printed]).toEqual([[0, null], ""]);
});

test("a taken port is named with its option, before any job has run", async ({ server }, testInfo) => {
  const { port } = new URL(server.url);
  const env = {
    GATEHOUSE_DATA_DIR: testInfo.outputPath("store"),
    GATEHOUSE_INGEST_SECRET: "s".repeat(32),
    DATABASE_URL: undefined,
  };
  for (const flag of ["--port", "--ingest-port"]) {
    await expect(
      runGatehouse(["serve", "--port", "0", flag, port, "--event-retention", "1d"], env),
    ).rejects.toMatchObject({
      code: 1,
      stderr: `ERROR: cannot listen on 127.0.0.1:${port}: the port is in use; stop what has it, or choose another with ${flag}\n`,
    });
  }
});

test("a lost key is reported at the start, and not replaced", async ({ server }) => {
  await server.cli(["create"], resourceText("secret", "key", { value: KEY }));
  await server.kill("SIGTERM");
  rmSync(join(server.dataDir, "secret.key"));
  const again = await start([], { GATEHOUSE_DATA_DIR: server.dataDir });
  await expect.poll(again.output).toContain("the secret key is missing, so the secrets of inference_secret/key");
  expect(await (await writerOn(again)).metrics()).toContain("gatehouse_secret_key_ok 0\n");
  expect(existsSync(join(server.dataDir, "secret.key"))).toBe(false);
});

test("a disk that takes no more refuses changes clearly, keeps serving, and recovers", async ({ server }) => {
  test.skip(spawnSync("prlimit", ["--version"]).status !== 0, "needs prlimit, to limit the size of the server's files");
  const { api } = await writerOn(server);
  const limit = (size: string) =>
    spawnSync("prlimit", [`--pid=${logOf(server, "started")[0].pid}`, `--fsize=${size}:`]);
  const upload = Buffer.from(await recording("one"));
  const changes = () => [
    api("/resources", { method: "POST", body: roleYaml("late") }),
    api("/sessions/import?name=one.tar", { method: "POST", body: upload }),
  ];

  limit("1");
  for (const answer of await Promise.all(changes()))
    expect([answer.status, (await answer.json()).error.message]).toEqual([503, expect.stringContaining("disk")]);
  expect([(await api("/resources/role/writer")).status, (await api("/resources/role/late")).status]).toEqual([
    200, 404,
  ]);
  limit("unlimited");
  expect((await Promise.all(changes())).map(({ status }) => status)).toEqual([200, 201]);
});

test("a command whose output does not fit says so, and fails", async ({}, testInfo) => {
  mkdirSync(testInfo.outputDir, { recursive: true });
  const file = testInfo.outputPath("help.txt");
  const script = 'ulimit -f 1; exec "$0" "$1" serve --help > "$2"';
  const { status, stderr } = spawnSync("sh", ["-c", script, process.execPath, BIN, file], { encoding: "utf8" });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^ERROR: cannot write the output: .*largest size.*\n$/)]);
  expect(readFileSync(file, "utf8")).toContain("Usage");
});

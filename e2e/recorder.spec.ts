import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test as base } from "@playwright/test";
import { recorderFor, setRecordingConfig } from "./support/recorder";
import { runGatehouse, startServer, type RunningServer } from "./support/server";

const COUNTING = 'i=0; while :; do echo "line $i"; i=$((i+1)); sleep 0.01; done';
const QUICK_COMPLETER = ["--completer-interval", "200ms", "--tracker-ttl", "10s"];

/** `serve(args)` starts a server, and `serve(args, earlier)` starts that one again, on its port and its store. */
const test = base.extend<{ serve(args?: string[], earlier?: RunningServer): Promise<RunningServer> }>({
  serve: async ({}, provide) => {
    const servers: RunningServer[] = [];
    await provide(async (args = [], earlier) => {
      const port = earlier ? ["--port", new URL(earlier.url).port] : [];
      servers.unshift(await startServer([...args, ...port], earlier && { GATEHOUSE_DATA_DIR: earlier.dataDir }));
      return servers[0];
    });
    for (const server of servers) await server.stop();
  },
});

async function endedSession(api: (path: string) => Promise<Response>, sid: string) {
  const listed = async () =>
    (await (await api("/sessions")).json()).items.find((item: { sid: string }) => item.sid === sid);
  await expect.poll(listed).toBeTruthy();
  return { ...(await listed()), output: await (await api(`/sessions/${sid}/bytes`)).text() };
}

for (const mode of ["node-sync", "node"]) {
  test(`${mode}: all that a killed recorder had shown is in the recording`, async ({ serve }) => {
    const server = await serve(QUICK_COMPLETER);
    await setRecordingConfig(server, { mode });
    const { api, run, start } = await recorderFor(server, "alice");
    const session = run(COUNTING);
    await session.sees("line 40\r\n");
    session.child.kill("SIGKILL");
    await session.exited;
    if (mode === "node") expect(await start(["--upload"]).exited).toBe(0);

    const { output, damage } = await endedSession(api, session.sid());
    expect(output.slice(0, session.printed.stdout.length)).toBe(session.printed.stdout);
    expect(damage).toMatchObject([{ code: "no-end" }]);
  });

  test(`${mode}: a lock on the user ends the session with its message, and the recording still arrives`, async ({
    serve,
  }) => {
    const server = await serve();
    await setRecordingConfig(server, { mode });
    const { run } = await recorderFor(server, "alice");
    const session = run("echo ready; sleep 600");
    await session.sees("ready");
    const lock = {
      kind: "lock",
      version: "v2",
      metadata: { name: "l" },
      spec: { target: { user: "alice" }, message: "Call us." },
    };
    await server.cli(["create", "-"], JSON.stringify(lock));
    const message = 'lock targeting User:"alice" is in force: Call us.';
    expect(await session.exited).toBe(1);
    expect(session.printed.stdout).toBe(`ready\r\n\r\n${message}\r\n`);
    await expect
      .poll(() => server.cli(["play", session.sid(), "--format", "raw"]).catch(String))
      .toBe(session.printed.stdout);

    const next = run("echo again");
    expect([await next.exited, next.printed]).toEqual([1, { stdout: "", stderr: `ERROR: ${message}\n` }]);
  });
}

test("a session ends when its token is revoked, and the recording still arrives", async ({ serve }) => {
  const server = await serve();
  const session = (await recorderFor(server, "alice")).run("echo ready; sleep 600");
  await session.sees("ready");
  await server.cli(["users", "rm", "alice"]);
  await expect.poll(() => session.printed.stdout, { timeout: 60_000 }).toContain("has expired or was revoked");
  expect(await session.exited).toBe(1);
  await expect
    .poll(() => server.cli(["play", session.sid(), "--format", "raw"]).catch(String))
    .toBe(session.printed.stdout);
});

test("node-sync: a killed server ends the session, and keeps all that it had acknowledged", async ({ serve }) => {
  const server = await serve(QUICK_COMPLETER);
  await setRecordingConfig(server, { mode: "node-sync", encryption: { enabled: true } });
  const { api, run } = await recorderFor(server, "alice");
  const session = run(COUNTING);
  await session.sees("line 40\r\n");
  await server.kill("SIGKILL");
  expect(await session.exited).toBe(1);
  expect(session.printed.stderr).toContain("the session was ended because it could not be recorded");

  await serve(QUICK_COMPLETER, server);
  const { output, encrypted } = await endedSession(api, session.sid());
  expect([output.slice(0, session.printed.stdout.length), encrypted]).toEqual([session.printed.stdout, true]);
});

test("node: a session outlives a killed server, and is uploaded when it is back", async ({ serve }) => {
  const server = await serve();
  const { api, run } = await recorderFor(server, "alice");
  const session = run('echo ready; read line; echo "got $line"; exit 3');
  await session.sees("ready");
  await server.kill("SIGKILL");
  session.child.stdin.write("offline\n");
  await expect.poll(() => session.printed.stderr).toContain("trying again");

  await serve([], server);
  expect(await session.exited).toBe(3);
  expect(await endedSession(api, session.sid())).toMatchObject({
    output: "ready\r\noffline\r\ngot offline\r\n",
    damage: [],
    user: "alice",
  });
});

test("without the console no session begins under the strict locking mode, and one does under best_effort", async ({
  serve,
}) => {
  const server = await serve();
  const [lenient, strict] = [await recorderFor(server, "alice"), await recorderFor(server, "bob")];
  expect(await lenient.run("true").exited).toBe(0);
  const preference = {
    kind: "cluster_auth_preference",
    version: "v2",
    metadata: { name: "cluster-auth-preference" },
    spec: { locking_mode: "strict" },
  };
  await server.cli(["create", "-f", "-"], JSON.stringify(preference));
  expect(await strict.run("true").exited).toBe(0);
  await server.kill("SIGKILL");

  const [allowed, refused] = [lenient, strict].map(({ run }) => run("echo ran", "--upload-timeout", "1ms"));
  expect([await allowed.exited, allowed.printed.stdout, await refused.exited, refused.printed.stdout]).toEqual([
    0,
    "ran\r\n",
    1,
    "",
  ]);
  expect(refused.printed.stderr).toContain("preventive lock-out due to local lock view becoming unreliable");
});

test("a script posts slices as JSON, reads them back and finds the session by date", async ({ serve }) => {
  const { api } = await recorderFor(await serve(), "alice");
  const time = "2026-03-04T05:06:07Z";
  const post = (...chunks: object[]) =>
    api("/sessions/by-hand/slices", { method: "POST", body: JSON.stringify({ chunks }) });
  const json = async (path: string) => (await api(path)).json();
  const first = await post(
    { ei: 0, event: "session.start", time, size: "80:24" },
    { ei: 1, event: "print", time, data: btoa("hello") },
  );
  expect(await first.json()).toEqual({ last_index: 1, state: "open" });
  expect((await post({ ei: 2, event: "print", time, data: "not base64!" })).status).toBe(400);
  expect((await post({ ei: 9, event: "session.end", time })).status).toBe(409);
  expect(await json("/sessions/by-hand/events?after=0&data=true")).toEqual({
    events: [{ ei: 1, event: "print", time, ci: 0, bytes: 5, ms: 0, offset: 0, data: btoa("hello") }],
    more: false,
    live: true,
  });
  expect(await (await api("/sessions/by-hand/bytes?offset=1&length=3")).text()).toBe("ell");

  await post({ ei: 2, event: "session.end", time });
  await endedSession(api, "by-hand");
  expect((await json("/sessions?from=2026-03-04&to=2026-03-04")).items).toMatchObject([
    { sid: "by-hand", user: "alice" },
  ]);
  expect((await json("/sessions?from=2026-03-05")).items).toEqual([]);
});

test("on the host it needs no server, and the session can be searched at once", async () => {
  const dataDir = await mkdtemp(join(tmpdir(), "gatehouse-e2e-"));
  const cli = (...args: string[]) => runGatehouse(args, { GATEHOUSE_DATA_DIR: dataDir, DATABASE_URL: undefined });
  expect(await cli("record", "--", "printf", "needle-%s", "7731")).toBe("needle-7731");
  expect(JSON.parse(await cli("recordings", "search", "needle-7731", "--json"))).toMatchObject({ text: "needle-7731" });
  await rm(dataDir, { recursive: true });
});

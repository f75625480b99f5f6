/** The limits of docs/limits.md on requests, against a server whose memory is capped. */
import { randomUUID } from "node:crypto";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test as base } from "@playwright/test";
import { watchLocks } from "@/lib/client/locks/watcher";
import { encodePart } from "@/lib/recording/stream/writer";
import { terminalSession } from "@/lib/recording/testing/recordings";
import { apiAs } from "./support/accounts";
import { cappedAt, expectPeakWithin } from "./support/capped";
import { eventLines } from "./support/forwarder";
import { recorderFor, setRecordingConfig } from "./support/recorder";
import { startServer, type RunningServer } from "./support/server";

const MIB = 2 ** 20;

const test = base.extend<{ settings: Record<string, string>; server: RunningServer }>({
  settings: [{}, { option: true }],
  server: async ({ settings }, provide) => {
    const server = await startServer([], { ...cappedAt(512), ...settings });
    await provide(server);
    await server.kill("SIGTERM");
    await server.stop();
    await expect.poll(server.output).toMatch(/^peak .*\n/m);
    expectPeakWithin(server.output(), 1200);
  },
});

async function outcomeOf(answer: Promise<Response>) {
  const response = await answer;
  return `${response.status} ${await response.text()}`;
}

test("bodies that are too large, inflate too far or nest too deeply are refused by name", async ({ server }) => {
  const { api } = await apiAs(server, "ada", ["editor", "access"]);
  const post = (path: string, body: BodyInit, headers = {}) =>
    outcomeOf(api(path, { method: "POST", body, headers, duplex: "half" } as RequestInit));
  const GZIP = { "Content-Encoding": "gzip" };
  const check = '{"user": "ann"}';
  const spaces = Buffer.alloc(MIB, " ");
  const bomb = Buffer.concat(Array(900).fill(gzipSync(spaces)));

  expect(await post("/locks/check", check.padEnd(MIB))).toMatch(/^200/);
  expect(await post("/locks/check", check.padEnd(MIB + 1))).toMatch(/^413 .*larger than 1 MiB/);
  expect(await post("/locks/check", gzipSync(check.padEnd(MIB)), GZIP)).toMatch(/^200/);
  expect(await post("/locks/check", bomb, GZIP)).toMatch(/^413 .*inflates to more than 1 MiB/);
  expect(await post("/locks/check", "[".repeat(MIB / 2) + "]".repeat(MIB / 2))).toMatch(/^400 .*more than 64 levels/);

  // A stream declares no length.
  expect(await post("/resources", ReadableStream.from(Array(65).fill(spaces)))).toMatch(/^413 .*larger than 64 MiB/);
  expect(await post("/resources", bomb, GZIP)).toMatch(/^413 .*inflates to more than 64 MiB/);
  expect(await post("/resources", "{}".repeat(32 * MIB))).toMatch(/^400 .*more than 1,000,000 documents/);

  const sid = randomUUID();
  const events = terminalSession(Array(4600).fill(spaces.subarray(0, 60_000)), { sid, user: "ada" });
  const parts = [];
  while (events.length > 0) parts.push(await encodePart(events.splice(0, 100)));
  const binary = { "Content-Type": "application/octet-stream" };
  expect(await post(`/sessions/${sid}/slices`, Buffer.concat(parts), binary)).toMatch(/^413 .*inflate to 256 MiB/);
});

test.describe("at one request a second", () => {
  test.use({ settings: { GATEHOUSE_RATE_LIMIT: "1", GATEHOUSE_ANONYMOUS_RATE_LIMIT: "1" } });

  async function useUp(send: () => Promise<Response>) {
    let outcomes: string[];
    do outcomes = await Promise.all(Array.from({ length: 50 }, () => outcomeOf(send())));
    while (!outcomes.some((outcome) => outcome.startsWith("429")));
  }

  test("a flood of made-up tokens is refused, and health checks, sign-in and real tokens go on", async ({ server }) => {
    const { api } = await apiAs(server, "ada", ["editor"]);
    const get = (path: string, headers = {}) => fetch(server.url + path, { headers });
    const madeUp = () => ({ Authorization: `Bearer ${randomUUID()}` });
    await useUp(() => get("/api/v1/resources/role", madeUp()));
    const health = ["/healthz", "/readyz"].flatMap((path) => Array.from({ length: 30 }, () => get(path, madeUp())));
    const answers = await Promise.all([...health, get("/sign-in"), api("/resources/role")]);
    expect(new Set(answers.map(({ status }) => status))).toEqual(new Set([200]));
  });

  test("a watcher and an import from stdin wait their turn", async ({ server }) => {
    const rules = [{ resources: ["event", "lock"], verbs: ["*"] }];
    const role = { kind: "role", version: "v7", metadata: { name: "feeder" }, spec: { allow: { rules } } };
    await server.cli(["create", "-"], JSON.stringify(role));
    const { api, token } = await apiAs(server, "ada", ["feeder"]);
    const identity = join(server.dataDir, "identity");
    await writeFile(identity, token);

    await useUp(() => api("/events?limit=1"));
    const watcher = watchLocks({ addr: server.url, token });
    const args = ["audit", "import", "-", "--json", "--addr", server.url, "--identity", identity];
    const [printed] = await Promise.all([server.cli(args, eventLines(0, 3000, "2024-05-01T10:00:00Z")), watcher.ready]);
    expect([JSON.parse(printed), watcher.status]).toEqual([{ added: 3000, duplicates: 0, rejected: 0 }, "connected"]);
    watcher.close();
  });

  test("a recorder that streams loses nothing", async ({ server }) => {
    await setRecordingConfig(server, { mode: "node-sync" });
    const { api, run } = await recorderFor(server, "alice");
    const session = run("echo ready; read go; echo one; sleep 0.1; echo two");
    await session.sees("ready");
    await useUp(() => api("/sessions"));
    session.child.stdin.write("\n");
    expect(await session.exited).toBe(0);
    expect(await server.cli(["play", session.sid(), "--format", "raw"])).toMatch(/ready\s+one\s+two/);
  });
});

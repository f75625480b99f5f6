import { appendFileSync, existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PassThrough, Writable } from "node:stream";
import { expect, test, vi } from "vitest";
import { hostLink } from "@/lib/cli/recorder/host-link";
import { ApiError } from "@/lib/client/api-client";
import { collect } from "@/lib/recording/byte-reader";
import { encodePart } from "@/lib/recording/stream/writer";
import { readAll, terminalSession } from "@/lib/recording/testing/recordings";
import { parseLock } from "@/lib/resources/lock";
import type { RecordingMode } from "@/lib/resources/recording-config";
import { putLocks } from "@/lib/server/locks/testing/stored-locks";
import { exportRecording } from "@/lib/server/recordings/export";
import { saveRecordingSettings } from "@/lib/server/recordings/settings";
import { encryptToKeyFile } from "@/lib/server/recordings/testing/config";
import { completeNow } from "@/lib/server/recordings/uploads/completer";
import { listLiveSessions } from "@/lib/server/recordings/uploads/live";
import { loggedEvents, testContext } from "@/lib/server/testing/contexts";
import { temporaryFolder } from "@/lib/testing/temporary-folder";
import type { ConsoleLink } from "./link";
import { record, uploadLeftovers } from "./record";

const HOST = { login: "deploy", serverId: "host-1", hostname: "web-1", labels: { env: "prod" } };
const CONVERSATION = 'echo ready; read line; echo "got $line"';

/** A real console, behind a network that can be cut. */
async function setUp(mode: RecordingMode) {
  const context = await testContext();
  await saveRecordingSettings(context, { mode });
  const real = hostLink(context);
  const network = { up: true, failures: 0 };
  const across =
    <Args extends unknown[], T>(call: (...args: Args) => Promise<T>) =>
    async (...args: Args) => {
      if (network.up) return call(...args);
      network.failures++;
      throw new ApiError("unreachable", "cannot reach the console");
    };
  const link: ConsoleLink = {
    ...real,
    settings: across(real.settings),
    track: across(real.track),
    send: across(real.send),
  };
  const recorder = { link, identity: "token", spoolDir: temporaryFolder(), uploadForMs: 0, tell() {} };

  function run(script: string, overrides = {}) {
    const shown: Buffer[] = [];
    const output = Object.assign(new Writable({ write: (bytes, _, done) => (shown.push(bytes), done()) }), {
      columns: 100,
      rows: 30,
    });
    const input = new PassThrough();
    const done = record({ ...recorder, ...overrides }, { input, output }, { ...HOST, command: ["sh", "-c", script] });
    const screen = () => Buffer.concat(shown);
    const sees = (text: string) => vi.waitFor(() => expect(String(screen())).toContain(text), 60_000);
    return { input, output, done, screen, sees };
  }

  async function recorded(sid: string) {
    await completeNow(context.store, sid);
    return readAll(
      await collect((await exportRecording(context, sid, "original")).content as AsyncIterable<Uint8Array>),
    );
  }

  const spooled = () =>
    (readdirSync(recorder.spoolDir, { recursive: true }) as string[])
      .filter((name) => /\.(tar|part)$/.test(name))
      .map((name) => join(recorder.spoolDir, name));
  const lock = (target: object) =>
    putLocks(
      context,
      parseLock({ kind: "lock", version: "v2", metadata: { name: "l" }, spec: { target, message: "Call security." } }),
    );
  return { context, network, recorder, run, recorded, spooled, lock };
}

test.each(["node", "proxy", "node-sync", "proxy-sync"] as const)(
  "%s records a terminal, its size and its input's echo",
  async (mode) => {
    const { context, run, recorded, spooled } = await setUp(mode);
    const session = run(`test -t 0 && stty size; ${CONVERSATION}; stty size; printf '\\377\\303'; exit 7`);
    await session.sees("ready");
    const streams = mode.endsWith("-sync");
    expect(await listLiveSessions(context)).toMatchObject([
      { state: streams ? "streaming" : "spooling", target: "web-1" },
    ]);
    expect(spooled()).toHaveLength(streams ? 0 : 1);
    Object.assign(session.output, { columns: 132, rows: 43 }).emit("resize");
    session.input.write("hello\r");

    const { sid, ...outcome } = await session.done;
    expect(outcome).toEqual({ exitCode: 7, mode, waiting: 0 });
    const { events, output, damage } = await recorded(sid);
    expect(output.toString("latin1")).toBe("30 100\r\nready\r\nhello\r\ngot hello\r\n43 132\r\n\xff\xc3");
    expect(session.screen()).toEqual(output);
    expect(events.filter(({ event }) => event !== "print")).toMatchObject([
      {
        event: "session.start",
        size: "100:30",
        login: "deploy",
        server_id: "host-1",
        server_labels: { env: "prod" },
        session_recording: mode,
      },
      { event: "resize", size: "132:43" },
      { event: "session.end", participants: [context.actor.name], interactive: true },
    ]);
    expect([damage, spooled()]).toEqual([[], []]);
    const logged = (await loggedEvents(context)).filter((event) => event.sid === sid).map(({ event }) => event);
    expect(logged.slice(0, 3)).toEqual(["session.start", "session.end", "session.upload"]);
  },
);

test("off runs the command and records nothing", async () => {
  const { context, run, spooled } = await setUp("off");
  const session = run("echo hello");
  expect(await session.done).toMatchObject({ exitCode: 0, mode: "off" });
  expect(String(session.screen())).toBe("hello\r\n");
  expect([await context.store.db.recording.count(), await context.store.db.upload.count(), spooled()]).toEqual([
    0,
    0,
    [],
  ]);
});

test.each(["node", "node-sync"] as const)("%s loses nothing of a flood that ends at once", async (mode) => {
  const { run, recorded } = await setUp(mode);
  const { output } = await recorded((await run("seq 1 400000").done).sid);
  const expected = Array.from({ length: 400_000 }, (_, index) => `${index + 1}\r\n`).join("");
  expect([output.length, String(output) === expected]).toEqual([expected.length, true]);
});

test("piped input of any length reaches the command, and so does its end", async () => {
  const { run } = await setUp("node");
  const session = run("wc -l");
  session.input.end(`${"a line of input\n".repeat(20_000)}unfinished`);
  await session.done;
  expect(String(session.screen())).toMatch(/20000\r\n$/);
});

test("a sync session ends when an event cannot be stored, and nothing unrecorded is shown or run", async () => {
  const { run, network } = await setUp("node-sync");
  const marker = join(temporaryFolder(), "ran");
  const session = run(`${CONVERSATION}; read more && touch ${marker}; sleep 600`);
  await session.sees("ready");
  network.up = false;
  session.input.write("first\r");
  await vi.waitFor(() => expect(network.failures).toBeGreaterThan(0), 60_000);
  session.input.write("second\r");
  expect(await session.done).toMatchObject({ failure: { message: "cannot reach the console" } });
  expect([String(session.screen()), existsSync(marker)]).toEqual(["ready\r\n", false]);
  await expect(run("true").done).rejects.toThrow("the mode node-sync needs the console");
});

test("a spooled session outlives an outage, and is uploaded when the console is back", async () => {
  const { run, network, recorded, spooled } = await setUp("node");
  const session = run(CONVERSATION, { uploadForMs: Infinity });
  await session.sees("ready");
  network.up = false;
  session.input.write("offline\r");
  await vi.waitFor(() => expect(network.failures).toBeGreaterThan(2), 60_000);
  network.up = true;
  expect(String((await recorded((await session.done).sid)).output)).toContain("got offline");
  expect(spooled()).toEqual([]);
});

test("a session begins during an outage by the last settings, waits encrypted, and goes up with the next", async () => {
  const { context, run, network, recorded, spooled } = await setUp("node");
  await encryptToKeyFile(context);
  network.up = false;
  await expect(run("true").done).rejects.toThrow("no settings from an earlier session");
  network.up = true;
  await run("true").done;
  network.up = false;
  const { sid, waiting } = await run("echo secret").done;
  expect(waiting).toBe(1);
  expect(await readAll(readFileSync(spooled()[0]))).toMatchObject({
    events: [],
    damage: expect.arrayContaining([expect.objectContaining({ code: "encrypted" })]),
  });

  network.up = true;
  expect(await run("true").done).toMatchObject({ waiting: 0 });
  expect(String((await recorded(sid)).output)).toBe("secret\r\n");
});

test("the spool of a recorder that died is uploaded up to its torn end, and that of a living one is left alone", async () => {
  const { run, network, recorder, recorded, spooled } = await setUp("node");
  const living = run(CONVERSATION);
  await living.sees("ready");
  const orphan = spooled()[0].replace(/[^/]+$/, `dead.${2 ** 22 + 1}.part`);
  const events = terminalSession(["kept", "torn"], { sid: "dead" });
  writeFileSync(`${orphan}.new`, await encodePart(events.slice(0, 2)));
  appendFileSync(`${orphan}.new`, (await encodePart(events.slice(2))).subarray(0, -5));
  renameSync(`${orphan}.new`, orphan);

  expect(await uploadLeftovers(recorder)).toEqual({ sent: ["dead"], waiting: 0 });
  expect(String((await recorded("dead")).output)).toBe("kept");
  living.input.write("\r");
  expect(await living.done).toMatchObject({ exitCode: 0, waiting: 0 });
  expect(network.failures).toBe(0);
});

test.each([
  ["node", { login: "deploy" }, 'Login:"deploy"'],
  ["node-sync", { server_id: "host-1" }, 'ServerID:"host-1"'],
] as const)("in %s a lock on %j ends even a command that ignores a hang-up", async (mode, target, named) => {
  const { context, network, run, recorded, lock } = await setUp(mode);
  const session = run("trap '' HUP; echo ready; sleep 600");
  await session.sees("ready");
  await lock(target);
  const message = `lock targeting ${named} is in force: Call security.`;
  const { sid, refusal } = await session.done;
  expect(refusal).toBe(message);
  expect(String((await recorded(sid)).output)).toBe(`ready\r\n\r\n${message}\r\n`);
  expect(await loggedEvents(context)).toContainEqual(
    expect.objectContaining({ event: "client.disconnect", sid, reason: message }),
  );

  await expect(run("true").done).rejects.toThrow(message);
  network.up = false;
  await expect(run("true").done).rejects.toThrow("no settings from an earlier session");
});

test("a program that does not exist, or a spool that cannot be written, starts nothing", async () => {
  const { recorder, run } = await setUp("node");
  const terminal = { input: new PassThrough(), output: new PassThrough() };
  await expect(record(recorder, terminal, { ...HOST, command: ["no-such-program"] })).rejects.toThrow(
    "no such program",
  );
  const file = join(recorder.spoolDir, "file");
  writeFileSync(file, "");
  await expect(run("true", { spoolDir: file }).done).rejects.toThrow("cannot write to the spool");
});

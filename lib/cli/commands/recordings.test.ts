import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { runCommand } from "@/lib/cli/testing/run-command";
import { collect } from "@/lib/recording/byte-reader";
import { writeStream } from "@/lib/recording/stream/writer";
import { LEGACY_OUTPUT, LEGACY_PAIR, LEGACY_SID } from "@/lib/recording/testing/legacy";
import { EXPECTED, fixture, readAll, RECORDINGS_DIR, terminalSession } from "@/lib/recording/testing/recordings";
import { temporaryLocation } from "@/lib/server/store/testing/stores";

const jsonLines = (text) =>
  text
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));

async function workspace(files = {}) {
  const { dataDir } = await temporaryLocation("sqlite");
  for (const [name, content] of Object.entries(files)) writeFileSync(join(dataDir, name), content);
  return {
    path: (name) => join(dataDir, name),
    run: (...args) => runCommand([...args, "--data-dir", join(dataDir, "store")]),
  };
}

describe("gatehouse play", () => {
  test.each(EXPECTED.map(({ name }) => name))("--format json prints what tsh does for %s", async (name) => {
    const { exitCode, stdout } = await runCommand(["play", fixture(name).path, "--format", "json"]);
    expect([exitCode, jsonLines(stdout)]).toEqual([0, fixture(name).json()]);
  });

  test("raw and pty give the terminal's bytes, from stdin too", async () => {
    const { bytes, source } = fixture("plain");
    const stdout = (await readAll(source)).output.toString();
    expect(await runCommand(["play", "-", "--format=raw"], bytes)).toEqual({ exitCode: 0, stdout, stderr: "" });
    expect(await runCommand(["play", "-", "--speed", "1000x", "--skip-idle-time"], bytes)).toEqual({
      exitCode: 0,
      stdout,
      stderr: "",
    });
  });

  test("text is what was on screen, or the queries with their times", async () => {
    expect((await runCommand(["play", fixture("kube").path, "-f", "text"])).stdout).toBe(
      "/app # ls\nconfig  server\n/app # cat config/mode\nmaintenance=false\n/app # exit\n",
    );
    expect((await runCommand(["play", fixture("db").path, "-f", "text"])).stdout).toContain(
      "0:54\tDROP TABLE orders_backup;\n",
    );
  });

  test("a damaged file is printed as far as it goes, and then fails", async () => {
    const { exitCode, stdout, stderr } = await runCommand(
      ["play", "-", "-f", "json"],
      fixture("padded").bytes.subarray(0, 5000),
    );
    expect([exitCode, jsonLines(stdout).length]).toEqual([1, 31]);
    expect(stderr).toMatch(/ERROR: Part 1.*padding.*\nwarning: There is no end event/);
  });

  test("control characters in an event do not reach the terminal", async () => {
    const user = "\x1b[2J\x9b2J\u202e";
    const { stdout } = await runCommand(
      ["play", "-", "-f", "json"],
      await collect(writeStream([terminalSession([], { user })])),
    );
    expect(stdout).toMatch(/^[ -~\n]+$/);
    expect(jsonLines(stdout)[0].user).toBe(user);
  });

  test("either file of a legacy session brings the other", async () => {
    const { path, run } = await workspace(LEGACY_PAIR);
    for (const name of Object.keys(LEGACY_PAIR))
      expect((await run("play", path(name), "-f", "raw")).stdout).toBe(LEGACY_OUTPUT);
  });

  test.each([
    [["-"], /cannot read stdin: the file is empty/],
    [["missing.tar"], /cannot read missing.tar: no such file/],
    [[RECORDINGS_DIR], /holds 17 recordings/],
    [[fixture("db").path], /no terminal; use --format text/],
    [[fixture("db").path, "--speed", "0"], /above zero/],
  ])("%j is bad usage", async (args, stderr) => {
    expect(await runCommand(["play", ...args])).toMatchObject({
      exitCode: 2,
      stdout: "",
      stderr: expect.stringMatching(stderr),
    });
  });
});

describe("gatehouse recordings", () => {
  test("imports a folder once, and then searches, plays and removes", async () => {
    const { run } = await workspace();
    const first = await run("recordings", "import", RECORDINGS_DIR);
    expect(first).toMatchObject({ exitCode: 0, stdout: "Recordings: 17 new, 0 already stored.\n" });
    expect(first.stderr).toMatch(new RegExp(`${fixture("abandoned").sid}.*no end event`));
    expect((await run("recordings", "import", RECORDINGS_DIR)).stdout).toBe("Recordings: 0 new, 17 already stored.\n");

    const { sid, json } = fixture("db");
    expect(jsonLines((await run("recordings", "search", "drop table", "--json")).stdout)).toEqual([
      { sid, ms: 54_077, text: "DROP TABLE orders_backup;" },
    ]);
    expect((await run("recordings", "search", "drop table")).stdout).toBe(
      `${sid}     0:54  DROP TABLE orders_backup;\n`,
    );
    expect(await run("recordings", "search", "drop table", "--user", "bob")).toMatchObject({ exitCode: 0, stdout: "" });
    expect(await run("recordings", "search", " ")).toMatchObject({ exitCode: 2 });
    expect(jsonLines((await run("play", sid, "-f", "json")).stdout)).toEqual(json());
    await run("recordings", "rm", sid);
    expect(await run("play", sid)).toMatchObject({
      exitCode: 1,
      stderr: expect.stringContaining("no recording of the session"),
    });
  }, 120_000);

  test("a file that is no recording is named, and the others are still imported", async () => {
    const { path, run } = await workspace({
      ...LEGACY_PAIR,
      "bad.tar": "junk",
      "demo.cast": '{"version":2}\n[1,"o","up 9 days"]',
    });
    const { exitCode, stdout, stderr } = await run("recordings", "import", path("."), "--json");
    expect([exitCode, jsonLines(stdout).map(({ status }) => status)]).toEqual([2, ["new", "new"]]);
    expect(stderr).toMatch(/bad\.tar: this is neither/);
    expect(jsonLines((await run("recordings", "search", "days", "--json")).stdout)).toMatchObject([
      { ms: 1000 },
      { sid: LEGACY_SID, ms: 900 },
    ]);
  });
});

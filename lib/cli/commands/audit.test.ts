import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { runCommand } from "@/lib/cli/testing/run-command";
import { CLUSTER_LINES, CLUSTER_LOG, CLUSTER_LOG_DIR } from "@/lib/server/audit/testing/logs";
import { temporaryLocation } from "@/lib/server/store/testing/stores";

async function setUp() {
  const { dataDir } = await temporaryLocation("sqlite");
  return { dataDir, audit: (args, stdin?) => runCommand(["audit", ...args, "--data-dir", dataDir], stdin) };
}

test("a log directory imports, and a search prints every match", async () => {
  const { audit } = await setUp();
  expect(await audit(["import", CLUSTER_LOG_DIR])).toMatchObject({
    exitCode: 0,
    stdout: expect.stringContaining("added: 245"),
  });
  expect((await audit(["search", "--json", "--order", "arrival"])).stdout).toBe(CLUSTER_LOG);

  const { stdout } = await audit([
    "search",
    "invalid",
    "password",
    "--user",
    "erin",
    "--type",
    "user.login",
    "--limit",
    "1",
  ]);
  expect(stdout).toMatch(/^2026-12-20T\S+Z {2}user.login +erin failed to sign in: invalid username or password\n$/);
  expect((await audit(["search", "--csv", "--limit", "2"])).stdout.trimEnd().split("\n")).toHaveLength(3);
  expect(await audit(["search", "nosuchword", "--json"])).toMatchObject({ exitCode: 0, stdout: "" });
});

test("the link to the current file, recordings and other files in Teleport's directory are passed over", async () => {
  const { audit, dataDir } = await setUp();
  const dir = join(dataDir, "log");
  for (const folder of ["auth", "playbacks"]) mkdirSync(join(dir, folder), { recursive: true });
  writeFileSync(join(dir, "auth/2026-12-19.00:00:00.log.gz"), gzipSync(CLUSTER_LINES[0]));
  writeFileSync(join(dir, "auth/2026-12-20.00:00:00.log"), CLUSTER_LINES[1]);
  writeFileSync(join(dir, "playbacks/a.log"), CLUSTER_LINES[2]);
  writeFileSync(join(dir, "notes.txt"), "hello");
  symlinkSync(join(dir, "auth/2026-12-20.00:00:00.log"), join(dir, "events.log"));
  symlinkSync("/nowhere", join(dir, "old.log"));
  symlinkSync(dir, join(dir, "auth/loop"));
  expect(JSON.parse((await audit(["import", dir, "--json"])).stdout)).toEqual({ added: 2, duplicates: 0, rejected: 0 });
});

test("bad lines are named on stderr and make the command fail, after the good ones are stored", async () => {
  const { audit } = await setUp();
  const result = await audit(["import", "-"], `${CLUSTER_LINES[0]}\njunk\n`);
  expect(result).toMatchObject({ exitCode: 1, stdout: expect.stringContaining("added: 1.") });
  expect(result.stderr).toMatch(/^stdin:2: not a JSON object\n.*set aside in .*rejected-events/);
  expect((await audit(["import", "-"], "junk")).exitCode).toBe(2);
});

test("an event cannot steer the terminal or pose as a second line", async () => {
  const { audit } = await setUp();
  const event = { event: "exec", user: "a\u001b[2J\u009b\u202e\nb", command: "ls" };
  await audit(["import", "-"], JSON.stringify(event));
  for (const flags of [[], ["--json"]]) expect((await audit(["search", ...flags])).stdout).toMatch(/^[ -~]+\n$/);
  expect(JSON.parse((await audit(["search", "--json"])).stdout)).toEqual(event);
});

test.each([
  [["import", "/no/such.log"], "cannot read /no/such.log: no such file"],
  [["search", "--from", "yesterday"], "--from: write a time"],
  [["search", "--limit", "0"], "above zero"],
])("%j is bad usage", async (args, message) => {
  expect(await (await setUp()).audit(args)).toMatchObject({ exitCode: 2, stderr: expect.stringContaining(message) });
});

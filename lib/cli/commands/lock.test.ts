import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { runCommand } from "@/lib/cli/testing/run-command";
import { readResourcesOrThrow } from "@/lib/resources/read";
import { temporaryLocation } from "@/lib/server/store/testing/stores";
import { fixturePath, thirdPartyPath } from "@/lib/testing/fixtures";

async function newConsole() {
  const { dataDir } = await temporaryLocation("sqlite");
  const run = (args: string[], stdin?: string) => runCommand(["--data-dir", dataDir, ...args], stdin);
  const locks = async () => JSON.parse((await run(["get", "locks", "--format=json"])).stdout);
  return { run, locks };
}

test("lock, get and rm speak as tctl does", async () => {
  const { run, locks } = await newConsole();
  const made = await run(["lock", "--role=editor", "--message=-Paused.", "--ttl=10h"]);
  const [, name] = /^Created a lock with name "([0-9a-f-]{36})"\.\n$/.exec(made.stdout)!;
  expect(made).toMatchObject({ exitCode: 0, stderr: "" });

  const [{ metadata, spec }] = await locks();
  expect([metadata, spec.target, spec.message]).toEqual([{ name }, { role: "editor" }, "-Paused."]);
  expect(Date.parse(spec.expires) - Date.parse(spec.created_at)).toBe(36_000_000);
  expect(spec.created_by).toMatch(/^host:/);
  expect((await run(["rm", `locks/${name}`])).stdout).toBe(`lock "${name}" has been deleted\n`);
  expect(await run(["rm", `lock/${name}`])).toMatchObject({
    exitCode: 1,
    stderr: `ERROR: lock "${name}" is not found\n`,
  });
});

test("every target has its flag, and a lock of several warns that each locks on its own", async () => {
  const { run, locks } = await newConsole();
  const flags = "user role login mfa-device windows-desktop access-request device server-id bot-instance-id join-token";
  const { stderr } = await run(["lock", "--ttl=0", ...flags.split(" ").map((flag) => `--${flag}=x`)]);
  const [{ spec }] = await locks();
  expect(Object.keys(spec.target)).toEqual(flags.replaceAll("-", "_").split(" "));
  expect(spec.expires).toBeUndefined();
  expect(stderr).toContain("each field locks on its own");
});

test.each([
  [["--role=editr"], 'no role "editr" is known to Gatehouse; did you mean "editor"?'],
  [["--user=*"], "a * is no wildcard here"],
  [["--role=editor", "--ttl=-1h"], "has already expired"],
  [["--role=editor", "--expires=2020-01-01T00:00:00Z"], "has already expired"],
])("lock %j is made, with a warning", async (args, warning) => {
  const { run, locks } = await newConsole();
  expect(await run(["lock", ...args])).toMatchObject({ exitCode: 0, stderr: expect.stringContaining(warning) });
  expect(await locks()).toHaveLength(1);
});

test.each([
  [[], "at least one target field must be set"],
  [["--user="], "at least one target field must be set"],
  [["--user=bob", "--ttl=1h", "--expires=2030-01-01T00:00:00Z"], "use only one of --expires and --ttl"],
  [["--user=bob", "--ttl=1d"], 'time: unknown unit "d" in duration "1d"'],
  [["--user=bob", "--ttl="], "invalid duration"],
  [["--user=bob", "--expires=2030-02-30T00:00:00Z"], "cannot parse"],
  [["--user=bob", "--user=eve"], "cannot be repeated"],
  [["--user=bob", "eve"], "too many arguments"],
  [["--node=a", "--server-id=b"], "only one host"],
  [[`--user=${"x".repeat(513)}`], "longer than 512 characters"],
])("bad flags are refused (%#)", async (args, cause) => {
  const { run, locks } = await newConsole();
  expect(await run(["lock", ...args])).toMatchObject({ exitCode: 2, stderr: expect.stringContaining(cause) });
  expect(await locks()).toEqual([]);
});

test("--node writes server_id", async () => {
  const { run, locks } = await newConsole();
  await run(["lock", "--node=host-1"]);
  expect((await locks())[0].spec.target).toEqual({ server_id: "host-1" });
});

test.each([
  ["spec: {}", "at least one target field must be set"],
  ["spec: {target: {user: ''}}", "at least one target field must be set"],
  ["spec: {target: {user: a, logn: root}}", "did you mean login?"],
  ["spec: {target: {user: [a, b]}}", "must be a string"],
  ["spec: {target: {user: a}, expires: tomorrow}", "must be a time"],
])("a lock with %s is not stored", async (spec, cause) => {
  const { run } = await newConsole();
  const result = await run(["create"], `{kind: lock, version: v2, metadata: {name: a}, ${spec}}`);
  expect(result).toMatchObject({ exitCode: 2, stderr: expect.stringContaining(cause) });
});

test.each(["locks.yaml", "locks.json", "cap.yaml", "cap.json"])(
  "a cluster's %s comes out as it went in",
  async (file) => {
    const { run } = await newConsole();
    const [path, [kind, format]] = [fixturePath(`cluster/get/${file}`), file.split(".")];
    expect(await run(["create", path])).toMatchObject({ exitCode: 0, stderr: "" });
    expect((await run(["get", kind, `--format=${format}`])).stdout.trim()).toBe(readFileSync(path, "utf8").trim());
  },
);

const PUBLISHED = thirdPartyPath("forwarder/locks.yaml");

test.skipIf(!PUBLISHED)("locks from Teleport's guides come out as they went in, expired ones too", async () => {
  const { run } = await newConsole();
  const path = PUBLISHED!;
  const byName = (text: string) =>
    new Map(readResourcesOrThrow(text).resources.map(({ name, value }) => [name, value]));
  await run(["create", path]);
  expect(byName((await run(["get", "locks"])).stdout)).toEqual(byName(readFileSync(path, "utf8")));
});

test("the table is tctl's", async () => {
  const { run } = await newConsole();
  await run(["create", fixturePath("cluster/get/locks.yaml")]);
  const lines = (await run(["get", "locks", "--format=text"])).stdout.split("\n");
  expect(lines[0]).toMatch(/^ID +Target +Message +Expires$/);
  expect(lines[2]).toMatch(/ Node:"82f3d203-\S+" +Host quarantined +never$/);
  expect(lines[3]).toMatch(/ Role:"contractor" +All contractor access is paused\. +Tue Jan {2}1 00:00 UTC$/);
});

test("the auth preference has defaults, can be replaced and can be reset", async () => {
  const { run } = await newConsole();
  const withMode = (mode: string) =>
    `{kind: cluster_auth_preference, version: v2, metadata: {name: cluster-auth-preference}, spec: {locking_mode: ${mode}}}`;
  expect((await run(["create", "-f"], withMode("x"))).stderr).toContain('locking mode "x" not supported');
  expect((await run(["create", "-f"], withMode("strict"))).stdout).toBe("cluster auth preference has been updated\n");
  expect((await run(["get", "cap"])).stdout).toContain("locking_mode: strict");
  expect((await run(["rm", "cap"])).stdout).toBe("cluster auth preference has been reset to defaults\n");
  expect((await run(["get", "cap"])).stdout).toContain("locking_mode: best_effort");
});

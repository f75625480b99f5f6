import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { PassThrough } from "node:stream";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { runCommand } from "@/lib/cli/testing/run-command";
import { packArchive, readArchive } from "@/lib/server/backup/archive";
import { createDatabase, TEST_DATABASE_URL } from "@/lib/server/store/testing/databases";
import { fixturePath } from "@/lib/testing/fixtures";
import { seeded } from "@/lib/testing/seeded";
import { temporaryFolder } from "@/lib/testing/temporary-folder";

const CONNECTOR = `{kind: oidc, version: v3, metadata: {name: sso}, spec: {issuer_url: "https://idp.example.com",
  client_id: id, client_secret: hush-hush, redirect_url: "https://gatehouse.example.com/v1/webapi/oidc/callback",
  claims_to_roles: [{claim: groups, value: ops, roles: [access]}]}}`;
const RECORDING = fixturePath("recordings/cbd7d611-ef34-46f3-9df0-c4553545c0d3.tar");

function newConsole() {
  const dataDir = join(temporaryFolder(), "data");
  const run = (args: string[], stdin?: string | Uint8Array) => runCommand([...args, "--data-dir", dataDir], stdin);
  return { dataDir, run };
}

async function backedUp(...flags: string[]) {
  const source = newConsole();
  await source.run(["create", "-"], CONNECTOR);
  await source.run(["recordings", "import", RECORDING]);
  const file = join(temporaryFolder(), "backup.tar");
  return { ...source, file, result: await source.run(["backup", file, ...flags]) };
}

test("a backup is private, leaves the key out, and says so at both ends", async () => {
  const { file, result, dataDir } = await backedUp();
  expect(result).toMatchObject({ exitCode: 0, stderr: expect.stringContaining("the secret key is not in it") });
  expect(result.stdout).toBe(`Backed up 0 accounts, 5 resources, 1 recording and 2 events to ${file}\n`);
  expect(statSync(file).mode & 0o777).toBe(0o600);
  expect(readFileSync(file, "latin1")).not.toContain(readFileSync(join(dataDir, "secret.key"), "utf8").trim());

  const restored = await newConsole().run(["restore", file]);
  expect(restored).toMatchObject({ exitCode: 0, stderr: expect.stringMatching(/^warning: .*secret\.key/) });
});

test("with its key a backup restores the secrets, and another key is put aside", async () => {
  const { file } = await backedUp("--with-key");
  const { run, dataDir } = newConsole();
  await run(["create", "-"], CONNECTOR.replace("hush-hush", "another"));
  const ownKey = readFileSync(join(dataDir, "secret.key"), "utf8");
  const { stderr } = await run(["restore", "--force", file]);
  expect(readFileSync(/which is now (.*)/.exec(stderr)![1], "utf8")).toBe(ownKey);
  expect((await run(["get", "oidc/sso", "--with-secrets"])).stdout).toContain("hush-hush");
});

test("a console that holds something is replaced only with --force, which names the locks that it lifts", async () => {
  const { file, run } = await backedUp();
  await run(["lock", "--user", "mallory"]);
  expect(await run(["restore", file])).toMatchObject({ exitCode: 1, stderr: expect.stringContaining("add --force") });
  expect((await run(["get", "locks"])).stdout).toContain("mallory");

  const { stderr } = await run(["restore", "--force", file]);
  expect(stderr).toMatch(/lifted or shortened 1 lock.*\n {2}\S+ on user:mallory\n$/);
  expect((await run(["get", "locks"])).stdout).not.toContain("mallory");
  expect((await run(["recordings", "search", "--json", "deploy-marker"])).stdout).toContain("deploy-marker-7731");
});

test("a backup replaces no file unasked, names itself in a directory, and is not made of a store that is not there", async () => {
  const { file, run } = await backedUp();
  expect(await run(["backup", file])).toMatchObject({ exitCode: 2, stderr: expect.stringContaining("add --force") });
  expect((await run(["backup", "--force", file])).exitCode).toBe(0);
  const folder = temporaryFolder();
  await run(["backup", folder]);
  expect(readdirSync(folder)).toEqual([expect.stringMatching(/^gatehouse-\d{8}T\d{6}Z\.tar$/)]);

  const mistyped = newConsole();
  expect((await mistyped.run(["backup", folder])).stderr).toContain("there is no store in");
  expect(existsSync(mistyped.dataDir)).toBe(false);
});

test.skipIf(!TEST_DATABASE_URL)(
  "an empty PostgreSQL database is not backed up, and can still be restored to",
  async () => {
    const { file, run } = await backedUp();
    const { url, drop } = await createDatabase();
    onTestFinished(() => (vi.unstubAllEnvs(), drop()));
    vi.stubEnv("DATABASE_URL", url);
    expect(await run(["backup", "--force", file])).toMatchObject({
      exitCode: 2,
      stderr: "ERROR: there is no store in the database that DATABASE_URL names\n",
    });
    expect((await run(["restore", file])).stdout).toContain("1 recording");
    expect((await run(["backup", "--force", file])).stdout).toContain("1 recording");
  },
);

test("a restore from stdin that is interrupted leaves no copy of the backup", async () => {
  const { file } = await backedUp("--with-key");
  const { run, dataDir } = newConsole();
  const others = process.listeners("SIGTERM");
  const added = () => process.listeners("SIGTERM").filter((listener) => !others.includes(listener));
  const kill = vi.spyOn(process, "kill").mockReturnValue(true);
  onTestFinished(() => kill.mockRestore());
  const restoring = run(["restore", "--check", "-"]);
  const stdin = new PassThrough();
  vi.spyOn(process, "stdin", "get").mockReturnValue(stdin as never);
  stdin.write(readFileSync(file));
  await vi.waitFor(() => expect(readdirSync(dataDir, { recursive: true })).toHaveLength(2), { timeout: 20_000 });

  for (const listener of added()) listener("SIGTERM");
  expect(readdirSync(dataDir)).toEqual([]);
  expect(kill).toHaveBeenCalledWith(process.pid, "SIGTERM");
  stdin.end();
  await restoring;
});

test("a backup without recordings says at the restore that they are not there", async () => {
  const { file, run } = await backedUp("--no-recordings", "--with-key");
  expect((await newConsole().run(["restore", file])).stderr).toContain("made with --no-recordings");
  expect(await run(["restore", "--force", file])).toMatchObject({ exitCode: 0, stderr: "" });
});

test("a gzipped backup is restored from stdin", async () => {
  const { file } = await backedUp("--with-key");
  const { run, dataDir } = newConsole();
  expect(await run(["restore", "-"], gzipSync(readFileSync(file)))).toMatchObject({ exitCode: 0, stderr: "" });
  expect(readdirSync(dataDir).filter((name) => name.startsWith("restore"))).toEqual([]);
});

test("what is no backup, or one of a newer release, is refused before a store is made", async () => {
  const { file } = await backedUp();
  const { run, dataDir } = newConsole();
  const refusal = async (path: string) => (await run(["restore", path])).stderr;
  for (const path of [RECORDING, fixturePath("README.md"), fixturePath("cluster/get/oidc.yaml")]) {
    expect(await refusal(path)).toBe(`ERROR: cannot restore ${path}: it is not a file from \`gatehouse backup\`\n`);
  }
  expect(await refusal(`${file}.absent`)).toContain("no such file");
  expect(await refusal(temporaryFolder())).toContain("it is a directory");

  for (const change of [{ format: 2, migrations: null }, { migrations: ["0001_initial", "9999_future"] }]) {
    async function* newer() {
      for await (const { name, content } of readArchive(file)) {
        const header = name === "gatehouse-backup.json" && { ...JSON.parse(`${content}`), release: "9.0.0", ...change };
        yield { name, content: header ? Buffer.from(JSON.stringify(header)) : content };
      }
    }
    await writeFile(`${file}.newer`, packArchive(newer()));
    expect(await refusal(`${file}.newer`)).toContain("it is from a newer release of Gatehouse (9.0.0)");
  }
  expect(existsSync(dataDir)).toBe(false);
});

test("a backup that is cut or changed anywhere is refused, unless only tar's padding was hit", async () => {
  const { file, run } = await backedUp();
  const entriesOf = async (path: string) => {
    const entries = [];
    for await (const entry of readArchive(path)) entries.push(entry);
    return entries;
  };
  const [whole, entries] = [readFileSync(file), await entriesOf(file)];
  expect((await run(["restore", "--check", file])).stdout).toContain("is whole");
  const property = fc.asyncProperty(fc.nat(whole.length - 1), fc.boolean(), async (at, isCut) => {
    writeFileSync(file, isCut ? whole.subarray(0, at) : whole.with(at, whole[at] ^ 1));
    const { exitCode, stderr } = await run(["restore", "--check", file]);
    if (exitCode === 0) expect(await entriesOf(file)).toEqual(entries);
    else
      expect(stderr).toMatch(/^ERROR: cannot restore .*: it is (damaged|cut short|not a file|from a newer)[^\n]*\n$/);
  });
  await fc.assert(property, seeded(150));
});

import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { runCommand } from "@/lib/cli/testing/run-command";
import { nodeYaml, roleYaml } from "@/lib/server/resources/testing/documents";
import type { Engine } from "@/lib/server/store/store";
import { describeOnEachEngine, temporaryLocation } from "@/lib/server/store/testing/stores";
import { fixturePath } from "@/lib/testing/fixtures";

afterEach(() => vi.unstubAllEnvs());

async function newConsole(engine: Engine = "sqlite") {
  const { dataDir, databaseUrl } = await temporaryLocation(engine);
  vi.stubEnv("DATABASE_URL", databaseUrl);
  vi.stubEnv("GATEHOUSE_DATA_DIR", dataDir);
  return dataDir;
}

describeOnEachEngine((engine) => {
  test("create, get and rm speak as tctl does", async () => {
    await newConsole(engine);
    expect(await runCommand(["create"], roleYaml("dev"))).toEqual({
      exitCode: 0,
      stdout: "role 'dev' has been created\n",
      stderr: "",
    });
    expect(await runCommand(["create", "-"], roleYaml("dev"))).toEqual({
      exitCode: 1,
      stdout: "",
      stderr: "ERROR: use -f or --force flag to overwrite\nrole 'dev' already exists\n",
    });
    expect((await runCommand(["create", "-f"], roleYaml("dev", "root"))).stdout).toBe("role 'dev' has been updated\n");
    expect(JSON.parse((await runCommand(["get", "role/dev", "--format=json"])).stdout)).toMatchObject([
      { spec: { allow: { logins: ["root"] } } },
    ]);
    expect((await runCommand(["rm", "roles/dev"])).stdout).toBe('role "dev" has been deleted\n');
    expect(await runCommand(["rm", "role/dev"])).toMatchObject({
      exitCode: 1,
      stderr: 'ERROR: role "dev" is not found\n',
    });
  });
});

test("get prints a cluster's users byte for byte as tctl did", async () => {
  await newConsole();
  const path = fixturePath("cluster/get/users.yaml");
  await runCommand(["create", path]);
  expect((await runCommand(["get", "users"])).stdout).toBe(readFileSync(path, "utf8"));
});

test("everything of one console goes into a new one without force", async () => {
  await newConsole();
  await runCommand(["create"], `${roleYaml("dev")}---\n${nodeYaml("web")}`);
  const { stdout } = await runCommand(["get", "all"]);
  await newConsole();
  expect((await runCommand(["create"], stdout)).exitCode).toBe(0);
  expect((await runCommand(["get", "roles,nodes"])).stdout).toBe(stdout);
});

test("a file with a mistake is refused whole, with the place", async () => {
  await newConsole();
  const result = await runCommand(["create"], `${nodeYaml("web")}---\n${roleYaml("dev").replace("logins", "login")}`);
  expect(result).toMatchObject({ exitCode: 2, stdout: "", stderr: expect.stringContaining("stdin:15:5: error") });
  expect(await runCommand(["get", "nodes"])).toMatchObject({ exitCode: 0, stdout: "" });
});

test.each([
  [["create", "missing.yaml"], "cannot read missing.yaml: no such file"],
  [["create"], "no resources found in stdin"],
  [["rm", "role"], "provide a full resource name"],
  [["get", "roles", "--format", "xml"], "Allowed choices"],
  [["get", "roles", "--addr", "http://127.0.0.1:1"], "--addr needs --identity"],
  [["get", "roles", "--identity", "id"], "--identity needs --addr"],
  [["get", "roles", "--data-dir", ""], "--data-dir is empty"],
  [["users", "ls", "--addr", "http://127.0.0.1:1"], "runs on the console's host"],
  [["auth", "sign", "--user", "a", "--out", "-", "--ttl", "soon"], "Give a duration"],
  [["serve", "--tls-cert", "cert.pem"], "go together"],
  [["serve", "--public-url", "https://console.test/path"], "with no path"],
])("%j is bad usage", async (args, message) => {
  await newConsole();
  expect(await runCommand(args)).toMatchObject({ exitCode: 2, stdout: "", stderr: expect.stringContaining(message) });
});

test("an identity file is one line that only its owner can read, and a failure leaves none", async () => {
  const dataDir = await newConsole();
  const out = join(dataDir, "identity");
  expect((await runCommand(["auth", "sign", "--user", "ada", "--out", out])).exitCode).toBe(1);
  expect(readdirSync(dataDir).filter((name) => name.startsWith("identity"))).toEqual([]);

  await runCommand(["users", "add", "ada", "--roles", "editor,auditor"]);
  writeFileSync(out, "old", { mode: 0o644 });
  await runCommand(["auth", "sign", "--user", "ada", "--ttl", "1h", "--out", out]);
  expect(readFileSync(out, "utf8")).toMatch(/^gatehouse_token_\w{64}\n$/);
  expect(statSync(out).mode & 0o777).toBe(0o600);
});

test("accounts are managed from the host", async () => {
  await newConsole();
  const added = await runCommand(["users", "add", "ada", "--roles", "access", "--public-url", "https://console.test"]);
  expect(added.stdout).toMatch(/\nhttps:\/\/console\.test\/invite\?token=\w+\n$/);
  await runCommand(["users", "update", "ada", "--set-roles", "editor,auditor"]);
  expect((await runCommand(["users", "ls"])).stdout).toContain("ada  editor,auditor invited");
  await runCommand(["users", "rm", "ada"]);
  expect((await runCommand(["users", "ls"])).stdout).not.toContain("ada");
});

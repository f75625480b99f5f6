import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { runCommand } from "@/lib/cli/testing/run-command";
import { thirdPartyPath } from "@/lib/testing/fixtures";

const folder = mkdtempSync(join(tmpdir(), "gatehouse-query-"));
afterAll(() => rmSync(folder, { recursive: true }));

function file(name: string, resources: object[]) {
  writeFileSync(join(folder, name), JSON.stringify(resources));
  return join(folder, name);
}
const role = (name: string, spec: object) => ({ kind: "role", version: "v7", metadata: { name }, spec });
const user = (name: string, roles: string[], traits = {}) => ({
  kind: "user",
  metadata: { name },
  spec: { roles, traits },
});
const node = (hostname: string, labels: object) => ({
  kind: "node",
  metadata: { name: `id-${hostname}`, labels },
  spec: { hostname },
});

const RESOURCES = file("resources.json", [
  node("web", { env: "dev", team: "shop" }),
  node("vault", { env: "prod" }),
  { kind: "db", metadata: { name: "carts", labels: { env: "dev" } }, spec: { protocol: "redis" } },
]);
const ROLES = file("roles.json", [
  role("dev", {
    allow: {
      logins: ["root", "{{internal.logins}}"],
      node_labels: { env: "dev" },
      db_labels: { env: "dev" },
      db_users: ["*"],
    },
    deny: { db_users: ["admin"] },
  }),
  role("owner", { allow: { logins: ["ops"], node_labels: { team: "{{external.team}}" } } }),
  role("viewer", { allow: { node_labels: { env: "(dev|prod)" } } }),
  role("no-root", { allow: { node_labels: { env: "prod" } }, deny: { logins: ["root"] } }),
]);
const USERS = file("users.json", [
  user("ann", ["dev", "owner", "no-root"], { logins: ["ann"], team: ["shop"] }),
  user("bob", ["viewer", "gone"]),
]);

const query = (...args: string[]) => runCommand(["roles", "query", RESOURCES, ROLES, ...args]);
const parsed = ({ stdout }) =>
  stdout
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));

test("prints a line of JSON for each allowed pair, with the logins that work", async () => {
  const result = await query("--users", USERS, "--json");
  expect(parsed(result)).toEqual([
    { user: "ann", kind: "node", resource: "web", roles: ["dev", "owner"], logins: ["ann", "ops"] },
    { user: "ann", kind: "node", resource: "vault", roles: ["no-root"], logins: [] },
    { user: "ann", kind: "db", resource: "carts", roles: ["dev"], logins: [] },
  ]);
  expect(result).toMatchObject({
    exitCode: 0,
    stderr: 'warning: "bob" is judged without "gone": not among the roles\n',
  });
});

test("--principals adds the other identities, and the exceptions to a wildcard", async () => {
  const lines = parsed(await query("-u", USERS, "--json", "--principals"));
  expect(lines[2]).toMatchObject({ principals: [{ dbUser: "*" }], withheld: [{ dbUser: "admin" }] });
});

test("prints a table for people", async () => {
  expect((await query("-u", USERS)).stdout.split("\n").slice(2)).toEqual([
    "ann   node/web    as ann, ops (via dev, owner)",
    "ann   node/vault  can see, cannot connect (via no-root)",
    "ann   db/carts    as * except admin (via dev)",
    "",
  ]);
});

test("without users it judges each role alone and names those it skips", async () => {
  const result = await query("--json");
  expect(parsed(result)).toEqual([
    { user: null, kind: "node", resource: "web", roles: ["dev"], logins: ["root", "{{internal.logins}}"] },
    { user: null, kind: "db", resource: "carts", roles: ["dev"], logins: [] },
    { user: null, kind: "node", resource: "vault", roles: ["no-root"], logins: [] },
  ]);
  expect(result.stderr).toMatch(/^skipped the templated role "owner"[^\n]*\n$/);
});

test("rbac-linter's dialect reads a bare regex", async () => {
  const lines = parsed(await query("-u", USERS, "--json", "--dialect", "rbac-linter"));
  expect(lines.filter(({ user }) => user === "bob").map(({ resource }) => resource)).toEqual(["web", "vault"]);
});

test("-d explains the refusals too, and leaves the result alone", async () => {
  const { stdout, stderr } = await query("-u", USERS, "-d");
  expect(stderr).toContain(
    'bob on node/web: Refused: no role allows it.\n  viewer allow.node_labels.env: Label "env" is "dev"',
  );
  expect(stdout).toBe((await query("-u", USERS)).stdout);
});

test("says so when nothing is reached, and when the files are swapped", async () => {
  const nobody = await runCommand(["roles", "query", RESOURCES, ROLES, "-u", "-"], JSON.stringify(user("cy", [])));
  expect(nobody).toEqual({ exitCode: 0, stdout: "", stderr: "No user reaches any of the resources.\n" });
  const swapped = await runCommand(["roles", "query", ROLES, RESOURCES]);
  expect(swapped).toMatchObject({ exitCode: 2, stderr: expect.stringContaining("no nodes, apps") });
});

test("a pattern past the limits is undecided, not refused", async () => {
  const huge = role("huge", { allow: { node_labels: { env: `^${"a".repeat(30_000)}$` } } });
  const result = await runCommand(["roles", "query", RESOURCES, "-"], JSON.stringify(huge));
  expect(result).toMatchObject({ exitCode: 3, stderr: expect.stringContaining('cannot decide for "huge"') });
});

const examples = thirdPartyPath("rbac/rbac-linter/data");
describe.skipIf(!examples)("rbac-linter's own files", () => {
  test.each(["teleport", "rbac-linter"])("give the same four pairs in the %s dialect", async (dialect) => {
    const [nodes, roles, users] = ["nodes", "roles", "users"].map((name) => `${examples}/${name}.yml`);
    const lines = parsed(
      await runCommand(["roles", "query", nodes, roles, "-u", users, "--json", "--dialect", dialect]),
    );
    expect(lines.map(({ user, resource, roles }) => `${user} ${resource} ${roles}`)).toEqual([
      "ahelwer raspberrypi access-private",
      "ahelwer avalanche access-public",
      "teleport-admin raspberrypi admin,access",
      "teleport-admin avalanche admin,access",
    ]);
  });
});

import { spawnSync } from "node:child_process";
import { mkdtempSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { apiAs } from "../support/accounts";
import { PACKAGE_DIR } from "../support/server";
import { expect, test } from "../support/test";

const TSC = createRequire(import.meta.url).resolve("typescript/bin/tsc");

const CONSUMER = `
import { watchLocks, type Verdict } from "gatehouse/locks";
import { checkAccess, compareRoles, type Relation } from "gatehouse/rbac";

const role = (env: string) => ({
  kind: "role",
  version: "v7",
  metadata: { name: "web" },
  spec: { allow: { logins: ["ubuntu"], node_labels: { env } } },
});

export async function main(addr: string, token: string) {
  const { relation, aspects } = await compareRoles([role("test")], [role("test*")]);
  const known: Relation = relation;
  // @ts-expect-error: fails to fail if the types have decayed to any.
  const notARelation: typeof relation = "similar";
  const [witness] = aspects.reach.witnesses;
  const allowed: boolean[] = ["test", "test*"].map((env) => checkAccess({ ...witness, roles: [role(env)] }).allowed);

  const watcher = watchLocks({ addr, token });
  await watcher.ready;
  const verdict: Verdict = watcher.check({ user: "mallory" });
  // @ts-expect-error: the same for a type that comes from a schema.
  const notAName: number = watcher.locks()[0].metadata.name;
  watcher.close();
  console.log(JSON.stringify({ relation: known, allowed, locked: !verdict.allowed }));
}`;

// The package's declarations are checked, and may not count on Node's. Only the compiler's own are skipped.
const OPTIONS = { target: "es2022", strict: true, types: [], skipDefaultLibCheck: true, ignoreDeprecations: "6.0" };

const SET_UPS = [
  { name: "an ES module under nodenext", type: "module", module: "nodenext", moduleResolution: "nodenext" },
  { name: "an ES module under bundler", type: "module", module: "esnext", moduleResolution: "bundler" },
  { name: "CommonJS under nodenext", type: "commonjs", module: "nodenext", moduleResolution: "nodenext" },
  { name: "CommonJS under node10", type: "commonjs", module: "commonjs", moduleResolution: "node10" },
];

for (const { name, type, ...resolution } of SET_UPS) {
  test(`${name} compiles against both libraries, and runs`, async ({ server }) => {
    test.slow();
    const cwd = mkdtempSync(join(PACKAGE_DIR, "../../consumer-"));
    const compilerOptions = { ...OPTIONS, ...resolution };
    writeFileSync(join(cwd, "package.json"), JSON.stringify({ type }));
    writeFileSync(join(cwd, "tsconfig.json"), JSON.stringify({ compilerOptions }));
    writeFileSync(join(cwd, "consumer.ts"), CONSUMER);
    const node = (...args: string[]) => {
      const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: "utf8", timeout: 300_000 });
      expect(status, stdout + stderr).toBe(0);
      return stdout;
    };
    node(TSC);

    const { token } = await apiAs(server, "watcher", ["editor"]);
    await server.cli(["lock", "--user", "mallory"]);
    const printed = node(
      "-e",
      "import('./consumer.js').then(({ main }) => main(...process.argv.slice(1)))",
      server.url,
      token,
    );
    expect(JSON.parse(printed)).toEqual({ relation: "narrower", allowed: [false, true], locked: true });
  });
}

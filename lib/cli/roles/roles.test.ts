import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { runCommand } from "@/lib/cli/testing/run-command";
import { fixturePath } from "@/lib/testing/fixtures";

const folder = mkdtempSync(join(tmpdir(), "gatehouse-roles-"));
afterAll(() => rmSync(folder, { recursive: true }));

let files = 0;
function file(...documents: string[]): string {
  const path = join(folder, `${(files += 1)}.yaml`);
  writeFileSync(path, documents.join("---\n"));
  return path;
}

const role = (name: string, env: string, more = "") =>
  `kind: role\nversion: v7\nmetadata:\n  name: ${name}\nspec:\n  allow:\n    app_labels:\n      env: ${env}\n${more}`;
const [glob, regex, east] = [role("glob", "us-*"), role("regex", "^us-.*$"), role("east", "us-east")];
const CLUSTER = fixturePath("cluster/get/roles.yaml");

describe("roles compare", () => {
  test("shows a witness and the lines that decide it", async () => {
    const second = file(glob);
    const { exitCode, stdout } = await runCommand(["roles", "compare", "-", second], east);
    expect(exitCode).toBe(0);
    expect(stdout).toMatch(/^narrower: "glob" allows all that "east" does, and more\./);
    expect(stdout).toContain(`${second}:8: Label "env" is "us-x", which matches the glob "us-*".`);
  });

  test.each([
    [glob, regex, ["--expect", "equivalent"], 0],
    [glob, east, ["--expect", "equivalent"], 1],
    [glob, `${regex}  options: {forward_agent: true}\n`, ["--expect", "equivalent"], 0],
    [glob, `${regex}  options: {forward_agent: true}\n`, ["--expect", "interchangeable"], 1],
    [role("a", "aa*"), role("b", "a*a"), ["--expect", "equivalent", "--dialect", "rbac-linter"], 0],
    [
      role("a", "^(a|b)*a(a|b){40}$"),
      role("b", "^[ab]*a[ab]{40}$"),
      ["--expect", "equivalent", "--timeout", "300ms"],
      3,
    ],
    [glob, "kind: role\n", [], 2],
    [glob, "", [], 2],
    [glob, regex, ["--second", "nope"], 2],
    [glob, regex, ["--expect", "same"], 2],
  ])("case %# with %j exits as documented", async (first, second, flags, exitCode) => {
    expect((await runCommand(["roles", "compare", file(first), file(second), ...flags])).exitCode).toBe(exitCode);
  });

  test("--json stays parsable beside --debug", async () => {
    const args = [
      "roles",
      "compare",
      CLUSTER,
      CLUSTER,
      "--first",
      "dev,no-root",
      "--second",
      "sre",
      "--json",
      "--debug",
    ];
    const { stdout, stderr } = await runCommand(args);
    expect(JSON.parse(stdout)).toMatchObject({ relation: "incomparable", interchangeable: false });
    expect(stderr).toContain("(check-sat)");
  });

  test("roles as submitted are interchangeable with what the cluster made of them", async () => {
    const names = "dev,prod-admin,sre,team-member,dba,legacy-ops,contractor,own-sessions".split(",");
    for (const name of names) {
      const args = [
        fixturePath("cluster/input/roles.yaml"),
        CLUSTER,
        "--first",
        name,
        "--second",
        name,
        "--expect",
        "interchangeable",
      ];
      expect(await runCommand(["roles", "compare", ...args]), name).toMatchObject({ exitCode: 0 });
    }
  });
});

describe("roles lint", () => {
  test("finds duplicates across files, with their place", async () => {
    const first = file(east, glob);
    const { exitCode, stdout } = await runCommand(["roles", "lint", first, file(regex), "--json"]);
    expect(exitCode).toBe(1);
    expect(JSON.parse(stdout).findings).toMatchObject([
      { rule: "contained", roles: ["east", "glob"] },
      { rule: "duplicate", severity: "warning", roles: ["glob", "regex"], file: first, line: 13 },
    ]);
  });

  test("notes alone do not fail, unless asked to", async () => {
    const path = file(east, glob);
    expect((await runCommand(["roles", "lint", path])).exitCode).toBe(0);
    expect((await runCommand(["roles", "lint", path, "--fail-on", "note"])).exitCode).toBe(1);
  });

  test("writes SARIF whose results point at its rules", async () => {
    const [run] = JSON.parse((await runCommand(["roles", "lint", file(glob, regex), "--format", "sarif"])).stdout).runs;
    expect(run.tool.driver.rules[run.results[0].ruleIndex].id).toBe("duplicate");
    expect(run.results[0].locations[0].physicalLocation.region.startLine).toBe(4);
  });
});

describe("roles check", () => {
  const policy = (name: string) =>
    `kind: role_policy\nversion: v1\nmetadata: {name: ${name}}\nspec:\n  roles: [${name}]\n  never: {node_labels: {env: production}, logins: [root]}\n`;

  test("gives a verdict per policy, and fails if one is broken", async () => {
    const { exitCode, stdout } = await runCommand([
      "roles",
      "check",
      file(policy("dev"), policy("sre")),
      CLUSTER,
      "--json",
    ]);
    expect(
      stdout
        .trim()
        .split("\n")
        .map((line) => JSON.parse(line).verdict),
    ).toEqual(["holds", "broken"]);
    expect(exitCode).toBe(1);
  });

  test("a file with no policies is an error, not a pass", async () => {
    expect(await runCommand(["roles", "check", CLUSTER, CLUSTER])).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining("no policies"),
    });
  });
});

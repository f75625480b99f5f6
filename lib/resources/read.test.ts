import { describe, expect, test } from "vitest";
import { formatDiagnostic, InvalidResourceError } from "./diagnostic";
import { readResources, readResourcesOrThrow } from "./read";
import { readSpec, roleYaml } from "./testing/roles";

const app = (name) => ({ kind: "app", version: "v3", metadata: { name } });
const json = (name) => JSON.stringify(app(name), null, "\t");
const yaml = (name) => `kind: app\nversion: v3\nmetadata:\n  name: ${name}\n`;
const valuesOf = (input) => readResourcesOrThrow(input).resources.map(({ value }) => value);

describe("layouts", () => {
  test.each([
    ["documents", `${yaml("a")}---\n${yaml("b")}`],
    ["empty documents", `---\n---\n# note\n---\n${yaml("a")}--- # next\nnull\n---\n${yaml("b")}...\n---`],
    ["a directive", `%YAML 1.1\n---\n${yaml("a")}---\n${yaml("b")}`],
    ["files joined with their byte-order marks", `\ufeff${yaml("a")}\ufeff---\n${yaml("b")}`],
    ["a YAML list", `- ${JSON.stringify(app("a"))}\n- ${JSON.stringify(app("b"))}`],
    ["flow YAML", "{kind: app, version: v3, metadata: {name: a}}\n--- {kind: app, version: v3, metadata: {name: b}}"],
    ["a JSON array", `[${json("a")},${json("b")}]`],
    ["JSON objects in a row", `${json("a")}\n${json("b")}`],
    ["several tctl outputs in a row", `[${json("a")}]null[${json("b")}]\n`],
    ["JSON between separators", `${json("a")}\n---\n${json("b")}`],
  ])("%s", (_name, text) => {
    expect(valuesOf(text)).toEqual([app("a"), app("b")]);
  });

  test.each(["", "null", "[]", "\n# nothing\n"])("%j holds no resources", (text) => {
    expect(readResources(text)).toEqual({ resources: [], diagnostics: [] });
  });

  test("an agent's record gives what it serves, once", () => {
    const server = (host) => ({ kind: "app_server", spec: { host_id: host, app: app("wiki") } });
    const { resources, diagnostics } = readResources(JSON.stringify([server("a"), server("b")]));
    expect([resources.map(({ value }) => value), diagnostics]).toEqual([[app("wiki")], []]);
  });

  test("a resource keeps its own text, comments included", () => {
    const second = `# The wiki\n${yaml("b")}`;
    const { resources } = readResources(`${yaml("a")}---\n${second}`);
    expect(resources.map(({ text }) => text)).toEqual([yaml("a"), second]);
  });
});

describe("encodings", () => {
  const text = `${yaml("réseau-東京")}  description: |\n    one\n    two\n`;
  const windows = text.replaceAll("\n", "\r\n");

  test.each([
    ["UTF-8 with a mark", Buffer.from(`\ufeff${text}`)],
    ["CRLF", Buffer.from(windows)],
    ["UTF-16 from PowerShell", Buffer.from(`\ufeff${windows}`, "utf16le")],
    ["UTF-16 without a mark", Buffer.from(text, "utf16le")],
    ["big-endian UTF-16", Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
  ])("%s reads like the clean file", (_name, bytes) => {
    expect(valuesOf(bytes)).toEqual(valuesOf(text));
  });

  test("a legacy code page is refused at the first bad byte", () => {
    const { diagnostics } = readResources(Buffer.from(yaml("réseau"), "latin1"));
    expect(diagnostics).toMatchObject([{ code: "encoding", line: 4, column: 10 }]);
  });
});

describe("diagnostics", () => {
  test("come all at once, in order, with file, line, column, cause and hint", () => {
    const text = [roleYaml("allow:\n  node_labels:\n    pci: yes\n  login: [root]"), "a: [\n", yaml("a")].join("---\n");
    const { resources, diagnostics } = readResources(text, { file: "roles.yaml" });
    expect(resources.map(({ name }) => name)).toEqual(["a"]);
    expect(diagnostics.map(formatDiagnostic)).toEqual([
      "roles.yaml:8:7: error: spec.allow.node_labels.pci must be a string or a list of strings, not the boolean true\n" +
        "  hint: put it in quotes: YAML reads a bare yes, no, y, n, on or off as a boolean",
      'roles.yaml:9:5: error: spec.allow has no field called "login"\n  hint: did you mean logins?',
      expect.stringMatching(/^roles.yaml:11:5: error: /),
    ]);
    expect(() => readResourcesOrThrow(text)).toThrow(InvalidResourceError);
  });

  test.each([
    ["allow:\n  node_labels:\n    env: *", "'*'"],
    ["allow:\n  node_labels:\n    env: *-prod", "'*'"],
    ["allow:\n  logins:\n  - {{internal.logins}}", "template needs quotes"],
    ["allow:\n  logins:\n  - {{internal.logins}}-x", "template needs quotes"],
    ['allow:\n  logins:\n  - "\\w\\d"', "backslash"],
    ["allow:\n  logins:\n\t- root", "tabs"],
  ])("%j gets a hint", (spec, hint) => {
    expect(readSpec(spec).diagnostics).toMatchObject([{ line: 8, hint: expect.stringContaining(hint) }]);
  });

  test.each([
    ["dney: {}", "misspelt-field", "deny"],
    ["deny:\n  nodeLabels: {}", "misspelt-field", "node_labels"],
    ["allow:\n  rules:\n  - {resources: [role], verbs: [read], were: x}", "misspelt-field", "where"],
    ["logins: [root]", "misplaced-field", "spec.allow or spec.deny"],
    ["allow:\n  deny: {}", "misplaced-field", "in spec;"],
    ["allow:\n  max_session_ttl: 1h", "misplaced-field", "spec.options"],
    ["allow:\n  where: x", "misplaced-field", "spec.allow.rules"],
    ["allow:\n  request:\n    logins: [root]", "misplaced-field", "spec.allow"],
  ])("the slip in %j is an error", (spec, code, hint) => {
    expect(readSpec(spec).diagnostics).toMatchObject([
      { severity: "error", code, hint: expect.stringContaining(hint) },
    ]);
  });

  test("an unknown field is kept, with a warning", () => {
    const { spec, diagnostics } = readSpec("allow:\n  app_resources: [a]\n  kube_labels: {}");
    expect(spec).toEqual({ allow: { app_resources: ["a"], kube_labels: {} } });
    expect(diagnostics).toMatchObject([
      { severity: "warning", line: 7 },
      { severity: "warning", hint: expect.stringContaining("kubernetes_labels") },
    ]);
  });

  test.each([
    [`\`\`\`yaml\n${yaml("a")}\`\`\``, "remove the ``` lines"],
    [yaml("a").replace(": ", ":\u00a0"), "replace the no-break spaces with ordinary ones"],
  ])("name the cause in text copied from a web page", (text, hint) => {
    expect(readResources(text).diagnostics).toMatchObject([{ hint }]);
  });

  test("a broken JSON item is located and hides nothing after it", () => {
    const { diagnostics } = readResources(`[\n{"kind": "app" "version": "v3"},\n{"kind": "app"}\n]`);
    expect(diagnostics).toMatchObject([
      { code: "syntax", line: 2 },
      { code: "missing-field", line: 3 },
    ]);
  });

  test.each([`[${json("a")},${json("b")}`, `[${json("a")},${json("b").slice(0, 20)}`])(
    "cut-off JSON is refused",
    (text) => {
      expect(readResources(text).diagnostics).toMatchObject([{ severity: "error", code: "syntax" }]);
    },
  );

  test("an unsupported kind is refused unless the caller asks to skip it, and a misspelt one always", () => {
    const severities = (kind, options) => readResources(`kind: ${kind}`, options).diagnostics.map((d) => d.severity);
    expect(severities("trusted_cluster")).toEqual(["error"]);
    expect(severities("trusted_cluster", { skipUnsupported: true })).toEqual(["warning"]);
    expect(severities("user", { kinds: ["role"] })).toEqual([]);
    expect(severities("rol", { kinds: ["role"] })).toEqual(["error"]);
  });

  test("a name that comes twice is pointed out", () => {
    const { diagnostics } = readResources(`${yaml("a")}---\n${yaml("a")}`);
    expect(diagnostics).toMatchObject([{ code: "duplicate-name", line: 9 }]);
  });

  test("cannot steer a terminal", () => {
    const [{ message }] = readSpec('"\\e[2J\\u009b\\u202e": 1').diagnostics;
    expect(message).toBe('spec has no field called "\\u001b[2J\\u009b\\u202e"');
  });

  test("stop at a thousand errors", () => {
    const { diagnostics } = readResources("a\n---\n".repeat(100_000));
    expect([diagnostics.length, diagnostics.at(-1).code]).toEqual([1001, "too-many"]);
  });

  test("a document past the size limit is refused", () => {
    expect(readResources(`a: ${"b".repeat(5 * 2 ** 20)}`).diagnostics).toMatchObject([{ code: "too-large" }]);
  });
});

describe("locate", () => {
  const spec = `allow:
  Logins: [
    root, 'ubuntu'
  ]
  node_labels: &labels
    env: dev # not prod
    team:
    - web
    - "db"
deny:
  app_labels: {<<: *labels}`;
  const text = `${yaml("a")}---\n${roleYaml(spec)}`;
  const role = readResources(text).resources[1];

  test.each([
    [[], "kind: role"],
    [["spec", "allow", "logins"], "Logins: [\n      root, 'ubuntu'\n    ]"],
    [["spec", "allow", "logins", 1], "'ubuntu'"],
    [["spec", "allow", "node_labels", "env", 0], "env: dev"],
    [["spec", "allow", "node_labels", "team", 1], '"db"'],
    [["spec", "deny", "app_labels", "env"], "env: dev"],
    [["spec", "deny", "db_labels", "env"], "deny"],
  ])("%j", (path, written) => {
    const { start, end } = role.locate(path);
    expect(text.slice(start, end)).toBe(written);
  });

  test("counts lines from the top of the input", () => {
    expect(role.locate(["spec", "allow", "node_labels"])).toMatchObject({ line: 15, column: 5, endLine: 19 });
  });

  test("works in JSON", () => {
    const [, second] = readResources(`[${json("a")},${json("b")}]`).resources;
    expect(second.locate(["metadata", "name"])).toMatchObject({ line: 11, column: 3 });
  });
});

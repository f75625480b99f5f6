import { describe, expect, test } from "vitest";
import { formatDiagnostic } from "./diagnostic";
import { readResources, readResourcesOrThrow } from "./read";
import { toYaml } from "./yaml-writer";

const role = (spec: string) => `kind: role\nversion: v7\nmetadata:\n  name: dev\nspec:\n${spec}\n`;
const lock = (user: string) => `kind: lock\nversion: v2\nmetadata: {name: l}\nspec:\n  target:\n    user: ${user}\n`;
const said = (text: string, options?) => readResources(text, options).diagnostics.map(formatDiagnostic).join("\n");

test.each([
  ["env: “prod”", /8:7: warning: spec.deny.node_labels.env has curly quotes/],
  ["env: [a, ‘prod’]", /warning: spec.deny.node_labels.env\[1\] has curly quotes/],
  ["env: prod\u00a0", /warning: .* holds the invisible character U\+00A0/],
  ['env: "pr\u200bod"', /warning: .* holds the invisible character U\+200B/],
  ["env\u200b: prod", /warning: the key spec.deny.node_labels\["env\\u200b"\] holds/],
])("a selector that would match nothing is pointed out: %j", (selector, message) => {
  expect(said(role(`  deny:\n    node_labels:\n      ${selector}`))).toMatch(message);
});

test("prose and apostrophes may be typed as people like", () => {
  const text = role("  allow: {logins: [o’brien]}").replace("spec:", "  description: “Dev\u00a0team”\nspec:");
  expect(said(text)).toBe("");
});

describe("a lock's target", () => {
  test.each(["“alice”", "alice\u00a0", "\u200balice"])("%j is refused, as it would lock nobody", (user) => {
    expect(said(lock(user))).toMatch(/^6:5: error: spec.target.user .*\n.*straight quotes/);
  });

  test("can still be such a name in straight quotes, which is how it is written out", () => {
    const [{ value }] = readResourcesOrThrow(lock('"alice\u200b"')).resources;
    expect(value.spec).toEqual({ target: { user: "alice\u200b" } });
    expect(readResourcesOrThrow(toYaml(value)).resources[0].value).toEqual(value);
  });
});

test("a deny that is indented with no-break spaces is not passed over", () => {
  expect(said(role("  allow: {logins: [a]}\n\u00a0\u00a0deny: {logins: [a]}"))).toMatch(/7:1: error: .*\\u00a0deny/);
});

test.each(["“role”", "ｒｏｌｅ", "\u200brole\u200b"])("the kind %j is a slip, not a kind to leave out", (kind) => {
  expect(said(role("  {}").replace("role", kind), { kinds: ["role"] })).toMatch(/error: .*\n.*did you mean role/);
});

test.each([
  [role("  allow:\n    logins:\n    - a\n    – b\n    – c"), /long dash/],
  ["{“kind”: “role”}", /a key has curly quotes/],
  ['// roles\n[{"kind": "role"}]', /JSON has no comments/],
])("%j names what was pasted", (text, cause) => {
  expect(said(text)).toMatch(cause);
});

describe("a character that only Teleport takes for a line break", () => {
  test.each(["\x85", "\u2028", "\u2029"])("cannot hide a rule in a comment: %j", (hidden) => {
    expect(said(role(`  deny: {} # none${hidden}  allow: {logins: [root]}`))).toMatch(/6:18: error: .*end of a line/);
  });

  test("nor in a block of text", () => {
    expect(said(role("  allow:\n    node_labels_expression: |\n      true\u2028    logins: [root]"))).toMatch(/error/);
  });

  test.each(["'a\u2028b'", "|\n    a\u2028    b"])("is text in %j", (written) => {
    expect(said(role("  {}").replace("spec:", `  description: ${written}\nspec:`))).toBe("");
  });
});

test("a key that JSON repeats is pointed out, as it is in YAML", () => {
  const text = '{"kind":"role","version":"v7","metadata":{"name":"a"},\n"spec":{"deny":{"logins":["a"]},"deny":{}}}';
  expect(said(text)).toMatch(/^2:33: warning: "deny" is repeated/);
});

test("JSON files with marks can be joined without a line break between them", () => {
  const json = (name: string) => `\ufeff${JSON.stringify({ kind: "role", version: "v7", metadata: { name } })}`;
  expect(readResourcesOrThrow(json("a") + json("b")).resources.map(({ name }) => name)).toEqual(["a", "b"]);
});

import { CompletionContext } from "@codemirror/autocomplete";
import { EditorState } from "@codemirror/state";
import { expect, test } from "vitest";
import { outlineOf } from "@/lib/resources/outline";
import { roleSchema } from "@/lib/resources/role";
import { completionsAt } from "./completions";

const KNOWN: Record<string, string[]> = {
  "spec.allow.node_labels": ["env", "*"],
  "spec.allow.node_labels.env": ["prod", "true"],
  "spec.allow.logins": ["root", "{{internal.logins}}"],
  "spec.allow.rules.verbs": ["list"],
};

/** The text after taking a completion at the `|`; undefined if it is not offered. */
function complete(marked: string, label: string) {
  const doc = marked.replace("|", "");
  const pos = marked.indexOf("|");
  const context = new CompletionContext(EditorState.create({ doc }), pos, true);
  const result = completionsAt(context, outlineOf(roleSchema), (path) => KNOWN[path.join(".")] ?? []);
  const option = result?.options.find((option) => option.label === label);
  return option && doc.slice(0, result!.from) + option.apply + doc.slice(result!.to ?? pos);
}

const ALLOW = "kind: role\nspec:\n  # a: comment\n  deny:\n    logins: [a]\n  allow:\n";

test.each([
  ["    log|", "logins", "    logins: "],
  ["    node|", "node_labels", "    node_labels:\n      "],
  ["    node_labels:\n      |", "*", "    node_labels:\n      '*': "],
  ["    node_labels:\n      env: p|", "prod", "    node_labels:\n      env: prod"],
  ["    node_labels:\n      env: |", "true", '    node_labels:\n      env: "true"'],
  ["    node_labels:\n      'env': [dev, |]", "prod", "    node_labels:\n      'env': [dev, prod]"],
  ["    node_labels: {a: [b], env: |}", "prod", "    node_labels: {a: [b], env: prod}"],
  ["    node_labels: {a: b, e|}", "env", "    node_labels: {a: b, env: }"],
  ["    logins: |", "root", "    logins: [root]"],
  ["    logins:\n    - a\n    - r|", "root", "    logins:\n    - a\n    - root"],
  ["    logins: ['{{int|}}']", "{{internal.logins}}", "    logins: ['{{internal.logins}}']"],
  ["    logins:\n      - {{|}}", "{{internal.logins}}", "    logins:\n      - '{{internal.logins}}'"],
  ["    rules:\n    - resources: [a]\n      v|", "verbs", "    rules:\n    - resources: [a]\n      verbs: "],
  ["    rules:\n      - verbs: [|]", "list", "    rules:\n      - verbs: [list]"],
  ["  options:\n    lock: |", "strict", "  options:\n    lock: strict"],
  ["  options:\n    forward_agent: |", "true", "  options:\n    forward_agent: true"],
  ["ver|", "version", "version: "],
])("%j completes with %s", (typed, label, result) => {
  expect(complete(ALLOW + typed, label)).toBe(ALLOW + result);
});

test.each([
  ["    # log|", "logins"],
  ["    logins:|", "root"],
  ["    logins: ['a'|]", "root"],
  ["    unknown:\n      log|", "logins"],
  ["    node_labels: |", "env"],
])("%j does not offer %s", (typed, label) => {
  expect(complete(ALLOW + typed, label)).toBeUndefined();
});

import { describe, expect, test } from "vitest";
import { readJsonLines } from "@/lib/testing/fixtures";
import { formatPath, InvalidResourceError } from "./diagnostic";
import { parseRole } from "./role";
import { parseUser } from "./user";

const role = (spec, version = "v7") => ({ kind: "role", version, metadata: { name: "dev" }, spec });

function refusedFields(value) {
  try {
    parseRole(value);
    return [];
  } catch (error) {
    expect(error).toBeInstanceOf(InvalidResourceError);
    return error.diagnostics.map(({ path }) => formatPath(path));
  }
}

test("every role that Teleport's evaluator loaded parses, and parsing twice changes nothing", () => {
  const roles = [
    ...readJsonLines("rbac/access.jsonl").flatMap((entry) => entry.roles),
    ...readJsonLines("rbac/pairs.jsonl").flatMap((entry) => [...entry.first, ...entry.second]),
  ].map(parseRole);
  expect(roles.length).toBeGreaterThan(1500);
  expect(roles.map(parseRole)).toEqual(roles);
});

describe("the typed view", () => {
  test("always has allow, deny and options, and no defaults", () => {
    expect(parseRole(role(null, "v3")).spec).toEqual({ allow: {}, deny: {}, options: {} });
  });

  test("has field names in canonical case, drops null fields and keeps unknown ones", () => {
    const { allow } = parseRole(role({ Allow: { Node_Labels: { Env: "dev" }, logins: null, Novel: 1 } })).spec;
    expect(allow).toEqual({ node_labels: { Env: ["dev"] }, Novel: 1 });
  });

  test("reads null and the empty list as the empty pattern", () => {
    const { allow } = parseRole(role({ allow: { app_labels: { a: null, b: [], c: [null, "x"] } } })).spec;
    expect(allow.app_labels).toEqual({ a: [""], b: [""], c: ["", "x"] });
  });

  test("treats the names of JavaScript's built-ins as ordinary keys", () => {
    const map = JSON.parse('{"__proto__": ["a"], "constructor": ["b"]}');
    const labels = parseRole(role({ deny: { node_labels: map } })).spec.deny.node_labels;
    const { traits } = parseUser({ metadata: { name: "alice" }, spec: { traits: map } }).spec;
    for (const parsed of [labels, traits]) {
      expect(Object.entries(parsed)).toEqual(Object.entries(map));
      expect(parsed.toString).toBeUndefined();
    }
  });

  test.each([
    ["forward_agent", "YEAH", true],
    ["ssh_file_copy", "0", false],
    ["require_session_mfa", true, "on"],
    ["require_session_mfa", "no", "off"],
    ["require_session_mfa", 3, "hardware_key_touch"],
    ["create_host_user_mode", false, "off"],
    ["create_host_user_mode", 3, "keep"],
    ["create_db_user_mode", 3, "best_effort_drop"],
    ["create_db_user_mode", 0, undefined],
    ["lock", "", undefined],
  ])("spells %s: %j as %j", (option, written, canonical) => {
    expect(parseRole(role({ options: { [option]: written } })).spec.options[option]).toBe(canonical);
  });
});

describe("Teleport's refusals", () => {
  const pod = { kind: "pod", name: "*", namespace: "*" };

  test.each([
    ["spec.allow.logins", { allow: { logins: "root" } }],
    ["spec.allow.logins[1]", { allow: { logins: ["root", "*"] } }],
    ["spec.allow.db_roles[0]", { allow: { db_roles: ["*"] } }],
    ["spec.allow.node_labels.pci", { allow: { node_labels: { pci: true } } }],
    ['spec.allow.node_labels["*"]', { allow: { node_labels: { "*": ["*", "a"] } } }],
    ["spec.allow.rules[0].verbs", { allow: { rules: [{ resources: ["role"], verbs: [] }] } }],
    ["spec.allow.impersonate.users", { allow: { impersonate: { users: ["ci"] } } }],
    ["spec.deny.impersonate.where", { deny: { impersonate: { roles: ["a"], where: "x" } } }],
    ['spec.deny.db_labels["dynamic/env"]', { deny: { db_labels: { "dynamic/env": "prod" } } }],
    ["spec.deny.node_labels_expression", { deny: { node_labels_expression: 'labels["dynamic/a"] == "b"' } }],
    ["spec.deny", { Deny: {}, deny: {} }],
    ["spec.options.lock", { options: { lock: "hard" } }],
    ["spec.options.max_session_ttl", { options: { max_session_ttl: 8 } }],
    ["spec.options.device_trust_mode", { options: { device_trust_mode: false } }],
    ["spec.options.require_session_mfa", { options: { require_session_mfa: 6 } }],
    ["spec.options.enhanced_recording[0]", { options: { enhanced_recording: ["screen"] } }],
  ])("%s in %j", (field, spec) => {
    expect(refusedFields(role(spec))).toEqual([field]);
  });

  test.each([
    ["v6", { ...pod, kind: "secret" }, "kind"],
    ["v6", { ...pod, verbs: ["get"] }, "verbs"],
    ["v7", { ...pod, kind: "pods" }, "kind"],
    ["v7", { ...pod, api_group: "apps" }, "api_group"],
    ["v7", { ...pod, verbs: ["*", "get"] }, "verbs"],
    ["v7", { kind: "pod" }, "name"],
    ["v8", pod, "kind"],
    ["v8", { ...pod, kind: "deployments" }, "api_group"],
  ])("a %s Kubernetes resource %j", (version, entry, field) => {
    const refused = refusedFields(role({ allow: { kubernetes_resources: [entry] } }, version));
    expect(refused).toEqual([`spec.allow.kubernetes_resources[0].${field}`]);
  });

  test("do not cover wildcards in deny, cluster labels or broken patterns", () => {
    const allow = { cluster_labels: { "*": "a" }, node_labels: { env: ["^($", "{{broken"] } };
    expect(refusedFields(role({ allow, deny: { logins: ["*"], node_labels: { "*": "a" } } }))).toEqual([]);
  });

  test("come all at once", () => {
    const refused = refusedFields({ version: "v2", spec: { allow: { logins: ["*"], db_users: 1 } } });
    expect(refused.sort()).toEqual(["metadata.name", "spec.allow.db_users", "spec.allow.logins[0]", "version"]);
  });
});

import { expect, test } from "vitest";
import { readAttempt } from "./access";
import { mergeOptions } from "./options";
import { sessionTerms } from "./session-terms";
import { EVERYTHING, resource, role } from "./testing/roles";

const off = { ssh_port_forwarding: { local: { enabled: false } } };

test.each([
  [[{}], { lock: null, max_session_ttl: "30h0m0s", enhanced_recording: ["command", "network"], ssh_file_copy: true }],
  [[{ lock: "best_effort" }, { lock: "strict" }], { lock: "strict" }],
  [[{ max_session_ttl: "2d" }, { max_session_ttl: "0" }], { max_session_ttl: "30h0m0s" }],
  [[{ max_session_ttl: "2d" }], { max_session_ttl: "48h0m0s" }],
  [
    [
      { client_idle_timeout: "never", max_sessions: 0 },
      { client_idle_timeout: "5m", max_sessions: 3 },
    ],
    { client_idle_timeout: "5m0s", max_sessions: 3 },
  ],
  [[{ forward_agent: "yes", desktop_clipboard: false }, {}], { forward_agent: true, desktop_clipboard: false }],
  [
    [{ require_session_mfa: "hardware_key_touch" }, { require_session_mfa: 4 }],
    { hardware_key: ["key", "touch", "pin"] },
  ],
  [[off, {}], { ssh_port_forwarding: { local: false, remote: true } }],
  [[off, { port_forwarding: true }], { ssh_port_forwarding: { local: true, remote: true } }],
  [[{ ...off, port_forwarding: true }], { ssh_port_forwarding: { local: false, remote: true } }],
  [
    [{ record_session: { default: "strict", ssh: "best_effort", desktop: false } }],
    { record_session: { ssh: "best_effort", desktop: false } },
  ],
  [
    [{ enhanced_recording: ["disk"] }, { cert_format: "oldssh" }],
    { enhanced_recording: ["command", "disk", "network"], cert_format: "oldssh" },
  ],
])("%j merge to %j", (all, expected) => {
  expect(mergeOptions(all.map((options) => role({ options })))).toMatchObject(expected);
});

const user = { name: "alice", traits: { groups: ["web", "docker"] } };
const terms = (specs: object[], kind: string, login?: string) =>
  sessionTerms(
    specs.map((spec) => role(spec)),
    readAttempt({ user, resource: resource(kind), login }),
  );

test("any role that would grant the access can demand MFA, and no other", () => {
  const specs = [
    { allow: { node_labels: EVERYTHING, logins: ["root", "ubuntu"] } },
    { options: { require_session_mfa: true }, allow: { node_labels: EVERYTHING, logins: ["root"] } },
  ];
  expect([terms(specs, "node", "root").requiresMfa, terms(specs, "node", "ubuntu").requiresMfa]).toEqual([true, false]);
});

test("host groups come from matching roles, and creating a user takes all of them", () => {
  const creating = {
    options: { create_host_user_mode: "keep" },
    allow: { node_labels: EVERYTHING, host_groups: ["{{external.groups}}"] },
  };
  const elsewhere = {
    allow: { node_labels: { env: "prod" }, host_groups: ["wheel"] },
    deny: { host_groups: ["docker"] },
  };
  // With no deny selector, the denied group stays.
  expect(terms([creating, elsewhere], "node").hostGroups.toSorted()).toEqual(["docker", "web"]);
  expect(terms([creating, elsewhere], "node").createsUser).toBe(true);
  expect(terms([creating, { allow: { node_labels: EVERYTHING } }], "node").createsUser).toBe(false);
});

test("database roles come only from roles that create the user", () => {
  const giving = (name: string, options = {}) => ({ options, allow: { db_labels: EVERYTHING, db_roles: [name] } });
  expect(terms([giving("reader", { create_db_user_mode: "keep" }), giving("writer")], "db").dbRoles).toEqual([
    "reader",
  ]);
});

test("allowed Kubernetes resources need a matching role, and denied ones count everywhere", () => {
  const pods = (namespace: string) => [{ kind: "pod", namespace, name: "*" }];
  const specs = [
    { allow: { kubernetes_labels: EVERYTHING, kubernetes_resources: pods("{{external.groups}}") } },
    { allow: { kubernetes_labels: { env: "prod" } }, deny: { kubernetes_resources: pods("kube-system") } },
  ];
  expect(terms(specs, "kube_cluster").kubernetesResources).toMatchObject({
    allow: [{ namespace: "web" }, { namespace: "docker" }],
    deny: [{ namespace: "kube-system" }],
  });
});

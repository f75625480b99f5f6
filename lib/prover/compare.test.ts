import { describe, expect, test } from "vitest";
import { allowing, EVERYTHING, role } from "@/lib/rbac/testing/roles";
import { compareRoles, InvalidResourceError } from "./index";
import { expectWitnessesToReplay } from "./testing/replay";

async function compared(first: object | object[], second: object | object[]) {
  const [a, b] = [[first].flat(), [second].flat()];
  const result = await compareRoles(a, b, { timeoutMs: 100_000 });
  expectWitnessesToReplay(result, a, b);
  return result;
}

const env = (...values: string[]) => allowing({ app_labels: { env: values } });
const when = (expression: string) => allowing({ app_labels_expression: expression });
const replaced = (regex: string, to: string) => `{{regexp.replace(external.g, "${regex}", "${to}")}}`;
const g = "user.spec.traits.g";

describe("label values", () => {
  test.each([
    [["^(?i)k$"], ["k", "K"], "wider"],
    [["^(?i)k$"], ["k", "K", "\u212a"], "equivalent"],
    [["^(?m)a$"], ["a"], "wider"],
    [["^a\\b.*$"], ["^a(\\W.*)?$"], "narrower"],
    [["^a*$", "b"], ["^a+$", "", "b"], "equivalent"],
    [["^[a-c]{1,200}$"], ["^[a-c]{1,100}[a-c]{0,100}$"], "equivalent"],
    [["^\\pL{1,20}$"], ["^[\\p{Lu}\\p{Ll}]{1,20}$"], "wider"],
    [["dev", "^($"], ["^($", "dev"], "wider"],
    [[..."abcdefghijkl"].map((letter) => `*${letter}*`), ["^.*[a-l].*$"], "equivalent"],
    [["{{external.g}}-*"], ["{{external.g}}*"], "narrower"],
    [["*{{external.g}}-*"], ["*{{external.g}}*"], "narrower"],
    [[replaced("^team-(.+)$", "$1-*")], [`${replaced("^team-(.+)$", "$1")}-*`], "equivalent"],
    [["*{{external.g}}*"], ["a{{external.g}}", "{{external.g}}b"], "wider"],
    [["a{{external.g}}"], ["{{external.g}}a"], "incomparable"],
    [["{{external.g}}-dev"], ["*-dev", ""], "incomparable"],
    [["{{external.g}}-dev"], ["^(?s).+-dev$", ""], "narrower"],
    [['{{"dev"}}'], ["dev"], "equivalent"],
    [["{{internal.team}}"], [""], "equivalent"],
    [["{{email.local(external.g)}}"], ["^[^@]*$"], "narrower"],
    [["{{email.local(external.g)}}-a"], ["{{email.local(external.g)}}-*"], "narrower"],
    [["{{user.metadata.name}}"], ["^(?s).+$"], "narrower"],
    [[replaced("^env-(.*)$", "$1")], [replaced("^env-(.+)$", "$1")], "equivalent"],
    [[replaced("^env-(.*)$", "env-$1")], [replaced("^(env-.*)$", "$1")], "equivalent"],
    [[replaced("^env-(.+)$", "x-$1")], [`x-${replaced("^env-(.+)$", "$1")}`], "equivalent"],
    [[replaced("^env-(.*)$", "$1")], [replaced("^env-", "")], "incomparable"],
    [[replaced("^env-(?s)(.*)$", "$1")], [replaced("^env-", "")], "equivalent"],
    [[replaced("(?s)^(.*)$", "$1")], ["{{external.g}}"], "equivalent"],
    [[replaced("^(dev|qa)$", "$1")], [replaced("^(qa|dev)$", "$0")], "equivalent"],
    [[replaced("^(dev|qa)$", "$1")], [replaced("^dev$", "dev"), replaced("^qa$", "qa")], "narrower"],
    [[replaced("-", "_")], ["^[^-]*$"], "narrower"],
    [[replaced("^admins$", "*")], ["*"], "narrower"],
    [[replaced("^admins$", "*")], ["dev", ""], "incomparable"],
    [[replaced("^(a+)-(b+)$", "$2-$1")], ["dev", ""], "incomparable"],
    [[replaced("^(.*)-(.*)$", "$2-$1")], [replaced("^(?P<a>.*)-(?P<b>.*)$", "$b-$a")], "equivalent"],
    [["^{{external.g}}-(dev|qa)$"], ["^{{external.g}}-(dev|qa)$"], "equivalent"],
    [["^{{external.g}}-(dev|qa)$"], ["^{{external.g}}-(dev|prod)$"], "incomparable"],
  ])("%j against %j is %s", async (first, second, relation) => {
    expect((await compared(env(...first), env(...second))).relation).toBe(relation);
  });
});

describe("label expressions", () => {
  test.each([
    ['contains(strings.lower(labels.env), "qa")', 'regexp.match(labels.env, "^(?i)qa$")', "equivalent"],
    ['labels.a == labels.b && labels.a == "x"', 'labels.b == "x" && labels.a == "x"', "equivalent"],
    ["labels.a == labels.b && labels.b == labels.c", "labels.a == labels.c", "narrower"],
    [`contains(${g}, labels.a) && labels.a == "x"`, `contains(${g}, "x")`, "narrower"],
    [`contains(${g}, labels.a) && labels.a == labels.b`, `contains(${g}, labels.b)`, "narrower"],
    [`contains_any(${g}, set("a", "b"))`, `contains(${g}, "b") || regexp.match(${g}, "a")`, "equivalent"],
    [`contains_all(${g}, user.spec.traits.h)`, `contains_any(user.spec.traits.h, ${g})`, "narrower"],
    [`contains(${g}, "x") && contains(user.spec.traits.h, "x")`, `contains_any(${g}, user.spec.traits.h)`, "narrower"],
    [`contains_all(${g}, labels_matching("p-*"))`, `contains_any(${g}, labels_matching("^p-.*$"))`, "narrower"],
    ['contains(labels_matching("p-*"), "x")', 'labels["p-1"] == "x"', "wider"],
    ['contains(labels_matching("^(a|b)$"), "x")', 'labels.a == "x" || labels.b == "x"', "equivalent"],
    [`contains(strings.lower(${g}), labels.a)`, `contains(${g}, labels.a)`, "incomparable"],
    [`contains(strings.lower(${g}), "x")`, `contains_any(${g}, set("x", "X"))`, "equivalent"],
    [`!contains(email.local(${g}), "x")`, `!contains(email.local(${g}), "x") && !contains(${g}, "junk")`, "equivalent"],
    ['labels[labels.a] == "x" && labels.a == "b"', 'labels.b == "x"', "narrower"],
    [`contains(user.spec.traits[labels.a], "x")`, `contains(${g}, "x")`, "incomparable"],
    [`contains(${g}, "*")`, "labels.a != labels.a", "wider"],
    ["regexp.match(labels.a, labels.b)", "labels.a != labels.a", "wider"],
  ])("%s against %s is %s", async (first, second, relation) => {
    expect((await compared(when(first), when(second))).relation).toBe(relation);
  });

  test("a templated key can stand for a key that the other side names", async () => {
    const [templated, named] = [
      allowing({ app_labels: { "{{external.k}}": "x" } }),
      allowing({ app_labels: { env: "x" } }),
    ];
    expect((await compared(templated, named)).relation).toBe("incomparable");
    expect(
      (await compared(templated, when('contains(labels_matching("*"), "x")'))).aspects.reach.witnesses,
    ).toMatchObject([{ allowedBy: "second" }]);
  });
});

describe("aspects", () => {
  const db = (lists: object) => allowing({ db_labels: EVERYTHING, ...lists });
  const rules = (...list: object[]) => allowing({ rules: list });

  test("roles with the same labels and other database users are not equivalent", async () => {
    const { relation, aspects } = await compared(db({ db_users: ["app"] }), db({ db_users: ["*"] }));
    expect([aspects.reach.relation, aspects.principals.relation, relation]).toEqual([
      "equivalent",
      "narrower",
      "narrower",
    ]);
  });

  test("a role with no logins reaches no node but still lists them", async () => {
    const { aspects } = await compared(allowing({ node_labels: EVERYTHING }), role({}));
    expect([aspects.reach.relation, aspects.listing.relation]).toEqual(["equivalent", "wider"]);
  });

  test("aspects that differ in opposite directions are incomparable together", async () => {
    const first = allowing({ app_labels: EVERYTHING });
    expect((await compared(first, rules({ resources: ["role"], verbs: ["read"] }))).relation).toBe("incomparable");
  });

  test("rules are compared by meaning, with where and the implicit role", async () => {
    const own = {
      resources: ["session"],
      verbs: ["read"],
      where: "contains(session.participants, user.metadata.name)",
    };
    const { aspects } = await compared(rules(own), rules({ resources: ["session"], verbs: ["read"] }));
    expect(aspects.rules).toMatchObject({
      relation: "narrower",
      witnesses: [{ verb: "read", resource: { kind: "session" } }],
    });
    const spelledOut = rules({ resources: ["oidc", "node"], verbs: ["read", "readnosecrets"] });
    expect((await compared(rules({ resources: ["oidc"], verbs: ["read"] }), spelledOut)).interchangeable).toBe(true);
  });

  test("a deny that its own allow never meets still tells roles apart", async () => {
    const result = await compared(
      allowing({ app_labels: { env: "dev" } }, { app_labels: { env: "prod" } }),
      env("dev"),
    );
    expect(result).toMatchObject({
      relation: "equivalent",
      interchangeable: false,
      aspects: { denies: { relation: "narrower" } },
    });
    expect(result.summary).toContain("not interchangeable");
  });

  test("a broken allow takes access away from later roles, and is noted", async () => {
    const result = await compared(env("^($"), role({}));
    expect(result).toMatchObject({ relation: "equivalent", aspects: { denies: { relation: "narrower" } } });
    expect(result.notes).toEqual([expect.stringContaining("allow.app_labels.env[0]")]);
  });

  test("a witness has only what it needs, and a natural value where one exists", async () => {
    const first = allowing(
      { logins: ["ubuntu"], node_labels: { team: "team-{{external.team}}" } },
      { node_labels: { pci: "true" } },
    );
    const { aspects, notes } = await compared(first, role({}));
    expect(aspects.reach.witnesses[0]?.description).toBe(
      "alice (team: example) can log in as ubuntu to a node labelled team=team-example",
    );
    expect(notes).toEqual([expect.stringContaining("plain text")]);
  });
});

describe("other fields", () => {
  const fields = async (first: object | object[], second: object | object[]) =>
    (await compared(first, second)).aspects.other.differences.map(({ field }) => field);

  test("defaults written out, and other spellings, make no difference", async () => {
    const options = {
      max_session_ttl: "1d6h",
      cert_format: "standard",
      enhanced_recording: ["network", "command"],
      forward_agent: "no",
    };
    const request = (...roles: string[]) => ({ request: { roles } });
    expect(await fields(role({ options, allow: request("a", "b") }), role({ allow: request("b", "a") }))).toEqual([]);
  });

  test.each([
    [{ options: { require_session_mfa: true } }, "options.require_session_mfa"],
    [{ options: { lock: "best_effort" } }, "options.lock"],
    [{ options: { port_forwarding: true } }, "options.port_forwarding"],
    [{ options: { an_option_of_next_year: 1 } }, "options.an_option_of_next_year"],
    [{ options: { an_option_of_next_year: false } }, "options.an_option_of_next_year"],
    [{ allow: { impersonate: { users: ["a"], roles: ["b"] } } }, "allow.impersonate"],
    [{ deny: { request: { roles: ["admin"] } } }, "deny.request"],
  ])("%j differs from nothing in %s", async (spec, field) => {
    expect(await fields(role(spec), role({}))).toEqual([field]);
  });

  test("the order of roles counts where one of their values wins", async () => {
    const [bash, zsh] = ["bash", "zsh"].map((shell) => role({ options: { create_host_user_default_shell: shell } }));
    expect(await fields([bash, zsh], [zsh, bash])).toEqual(["the order of options.create_host_user_default_shell"]);
    expect(await fields([bash, zsh], [bash, zsh])).toEqual([]);
  });

  test("version defaults for Kubernetes resources count", async () => {
    const spec = { allow: { kubernetes_labels: EVERYTHING } };
    expect(await fields(role(spec, { version: "v6" }), role(spec))).toEqual(["allow.kubernetes_resources"]);
    expect(await fields(role(spec, { version: "v8" }), role(spec))).toEqual([]);
  });

  const inCluster = (version: string, entry?: object) =>
    role(
      { allow: { kubernetes_labels: EVERYTHING, kubernetes_resources: entry ? [{ name: "*", ...entry }] : [] } },
      { version },
    );

  test.each([
    ["v6", { kind: "pod", namespace: "dev" }, "v7", { kind: "pod", namespace: "dev" }, false],
    ["v6", { kind: "pod", namespace: "dev" }, "v5", { kind: "pod", namespace: "dev" }, true],
    ["v5", undefined, "v7", { kind: "pod", namespace: "*" }, false],
    ["v5", undefined, "v7", undefined, true],
    ["v7", { kind: "*", namespace: "dev" }, "v8", { kind: "*", api_group: "*", namespace: "dev" }, false],
  ])("Kubernetes resources of %s %j and %s %j agree: %s", async (version, entry, otherVersion, otherEntry, agree) => {
    expect(await fields(inCluster(version, entry), inCluster(otherVersion, otherEntry))).toEqual(
      agree ? [] : ["allow.kubernetes_resources"],
    );
  });

  test("in sets, database roles count only beside the option that creates the user", async () => {
    const onAll = (allow: object, options = {}) => role({ options, allow: { db_labels: EVERYTHING, ...allow } });
    const [creates, reader] = [{ create_db_user_mode: "keep" }, { db_roles: ["reader"] }];
    expect(await fields([onAll(reader, creates), onAll({})], [onAll({}, creates), onAll(reader)])).toEqual([
      "allow.db_roles",
    ]);
  });

  test("in sets, MFA and sudoers must cover the same resources", async () => {
    const on = (value: string, allow = {}, options = {}) =>
      role({ options, allow: { logins: ["u"], node_labels: { env: value }, ...allow } });
    const [mfa, sudo] = [{ require_session_mfa: true }, { host_sudoers: ["ALL"] }];
    expect(await fields([on("prod", {}, mfa), on("dev")], [on("prod"), on("dev", {}, mfa)])).toEqual([
      "options.require_session_mfa",
    ]);
    expect(await fields([on("prod", sudo), on("dev")], [on("prod"), on("dev", sudo)])).toEqual(["allow.host_sudoers"]);
    expect(await fields([on("prod", sudo, mfa), on("dev")], [on("dev"), on("^prod$", sudo, mfa)])).toEqual([]);
  });
});

describe("limits", () => {
  test("many roles with open-ended globs equal one role that lists them all", async () => {
    const globs = Array.from({ length: 20 }, (_, index) => `*-svc${index}-*`);
    expect(
      (
        await compared(
          globs.map((glob) => env(glob)),
          env(...globs),
        )
      ).relation,
    ).toBe("equivalent");
  }, 60_000);

  test("a pattern that explodes is undecided, and its clause is named", async () => {
    const first = allowing({ app_labels: { team: "a*", id: "^(a|b)*a(a|b){40}$" } });
    const second = allowing({ app_labels: { team: "a*", id: "^(a|b)*a[ab]{39}(b|a)$" } });
    const result = await compareRoles([first], [second], { timeoutMs: 3_000 });
    expect(result).toMatchObject({ relation: "undecided", interchangeable: false });
    expect(result.aspects.reach.obstacle?.path).toEqual(["spec", "allow", "app_labels", "id"]);
  });

  test("with no time at all, nothing is called equivalent", async () => {
    expect((await compareRoles([env("a*")], [env("a**")], { timeoutMs: 0 })).relation).toBe("undecided");
  });

  test("an expression past the depth limit is undecided, not broken", async () => {
    const deep = when(`${"(".repeat(500)}labels.a == "x"${")".repeat(500)}`);
    expect((await compareRoles([deep], [role({})])).aspects.reach.obstacle?.reason).toContain("nests deeper");
  });

  test("what the prover cannot look into is undecided, not equivalent", async () => {
    const result = await compared(env(replaced("^(a+)(b+)$", "$2$1")), env(replaced("^(a+)(bb*)$", "$2$1")));
    expect(result.relation).toBe("undecided");
  });

  test("a role that Teleport refuses is refused", async () => {
    const invalid = { kind: "role", version: "v7", metadata: { name: "x" }, spec: { allow: { logins: ["*"] } } };
    await expect(compareRoles([invalid], [])).rejects.toBeInstanceOf(InvalidResourceError);
  });
});

test("the SMT-LIB text keeps a role's text inside comments", async () => {
  const hostile = 'x\n(assert false) |"\0é';
  const { smtlib = "" } = await compareRoles([allowing({ app_labels: { [hostile]: hostile } })], [env("a")], {
    debug: true,
  });
  expect(smtlib).toContain("(check-sat) ; sat");
  expect(smtlib.replace(/;.*/g, "")).not.toContain("(assert false)");
});

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { claimsToTraits, traitsRecord, type Claims } from "@/lib/oidc/traits";
import { parseLoginRule, type LoginRule } from "@/lib/resources/login-rule";
import { readResourcesOrThrow } from "@/lib/resources/read";
import { thirdPartyPath } from "@/lib/testing/fixtures";
import { applyLoginRules, checkLoginRule } from "./apply";

const CLAIMS = {
  email: "Ana <Ana@example.com>",
  groups: ["devs", "team-red"],
  "a-b": "x,y",
  realm: { roles: ["r1", "r2"], n: 1 },
};

function rule(spec: object, name = "rule", expires?: string): LoginRule {
  return parseLoginRule({ version: "v1", metadata: { name, expires }, spec });
}

function run(rules: LoginRule[], claims: Claims = CLAIMS) {
  const { traits, steps } = applyLoginRules(rules, claimsToTraits(claims).traits, claims);
  return { traits: traitsRecord(traits), steps };
}

const giving = (expression: string) => rule({ traits_map: { out: [expression] } });

test.each<[string, string[]]>([
  ["devs", ["devs"]],
  ["`raw`", ["raw"]],
  ["external.missing", []],
  ['external["a-b"]', ["x,y"]],
  ['union(set("a", "b",), "c", set("a"))', ["a", "b", "c"]],
  ['external.groups.add("x").remove("devs", "none")', ["team-red", "x"]],
  ['dict(pair("k", set("v"))).add_values("k", "w").add_values("new", "n").k', ["v", "w"]],
  ['external.put("groups", "one").groups', ["one"]],
  ['external.remove("groups").groups', []],
  ['choose(option(false, "a"), option(true, set("b")), option(true, "c"))', ["b"]],
  ['ifelse(external.groups.contains("devs"), "a", set("b"))', ["a"]],
  ['strings.upper(set("straße"))', ["STRAßE"]],
  ['set(strings.lower("AB"))', ["ab"]],
  ['strings.replaceall(external.groups, "-", "$&")', ["devs", "team$&red"]],
  ['strings.replaceall("ab", "", "-")', ["-a-b-"]],
  ['strings.split(external["a-b"], ",")', ["x", "y"]],
  ["email.local(external.email)", ["Ana"]],
  ['regexp.replace(external.groups, "^team-(.*)$", "${1}_x")', ["red_x"]],
  ['regexp.replace(external.groups, "e", "3")', ["d3vs", "t3am-r3d"]],
  ['jsonpath("$.realm.roles")', ["r1", "r2"]],
  [`jsonpath("$.realm.roles[?(@ == 'r2')]")`, ["r2"]],
  ['jsonpath("$.nothing.here")', []],
])("%s gives %j", (expression, values) => {
  expect(run([giving(expression)]).traits).toEqual({ out: values });
});

test.each<[string, boolean]>([
  ['external.groups.contains("dev")', false],
  ['regexp.match(external.groups, "team-*") && !regexp.match(external.groups, "team")', true],
  ['contains_any(external.groups, set("x", "devs"))', true],
  ['external.groups.contains_all(set("x", "devs"))', false],
  ["contains_all(external.groups, set())", false],
  ["false || (is_empty(external.none) && !external.groups.isempty())", true],
])("%s is %s", (condition, value) => {
  expect(run([giving(`ifelse(${condition}, "true", "false")`)]).traits.out).toEqual([String(value)]);
});

test.each([
  ["strings.lowr(external.a)", "did you mean strings.lower()?"],
  ['external.put("a")', "put() takes 2 arguments, not 1"],
  ['external.contains("a")', "external is a dict, where a set is needed"],
  ["set(external.groups)", "is a set, where a string is needed"],
  ["internal.logins", "internal is not defined"],
  ['external.a == "b"', "no == or !="],
  ['regexp.replace(external.a, "(", "")', "not a valid regex"],
  ['jsonpath("realm..")', "is not a JSONPath"],
  ["constructor()", "there is no function constructor()"],
  ["set(", "ends too early"],
])("%s is refused before it runs", (expression, message) => {
  expect(checkLoginRule(giving(expression))).toMatchObject([
    { path: ["spec", "traits_map", "out", 0], message: expect.stringContaining(message) },
  ]);
});

test.each([
  ['choose(option(false, "a"))', "no option of choose() is true"],
  ["email.local(external.groups)", '"devs" is not an email address'],
  ['jsonpath("$.realm.n")', "not a string"],
  ['ifelse(true, external, "a")', "is a dict, where a set is needed"],
  [`${"strings.replaceall(".repeat(9)}"a"${', "a", "aaaaaaaaaa")'.repeat(9)}`, "grows past"],
])("%s fails when it runs, and leaves no traits", (expression, error) => {
  expect(checkLoginRule(giving(expression))).toEqual([]);
  expect(run([giving(expression)])).toMatchObject({ traits: {}, steps: [{ error: expect.stringContaining(error) }] });
});

test("rules run by priority and then by name, skip the expired, and jsonpath still sees the claims", () => {
  const append = (name: string, priority: number, expires?: string) =>
    rule(
      {
        priority,
        traits_map: { order: [`strings.replaceall(external.order, ".", "${name}.")`], realm: ['jsonpath("$.email")'] },
      },
      name,
      expires,
    );
  const rules = [
    append("b", 1),
    append("a", 1),
    append("c", -5, "0001-01-01T00:00:00Z"),
    append("d", 0, "2020-01-01T00:00:00Z"),
  ];
  const { traits, steps } = run(rules, { order: ".", email: "e" });
  expect(traits).toEqual({ order: ["cab."], realm: ["e"] });
  expect(steps[0].changes).toContainEqual({ trait: "email", added: [], removed: ["e"] });
});

const examples = thirdPartyPath("oidc/login-rules.yaml");

test.skipIf(!examples)("the published rules run, and the two that form a chain make an admin root", () => {
  const rules = readResourcesOrThrow(readFileSync(examples!)).resources.map(({ value }) => parseLoginRule(value));
  const claims = { groups: ["admins"], username: "Ana" };
  expect(rules.flatMap((each) => run([each], claims).steps.filter(({ error }) => error))).toEqual([]);
  const chain = rules.filter(({ metadata }) => metadata.name.startsWith("set_"));
  expect(run(chain, claims).traits).toMatchObject({ groups: ["admins", "superusers"], logins: ["root"] });
});

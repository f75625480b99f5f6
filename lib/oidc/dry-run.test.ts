import { UnsecuredJWT } from "jose";
import { expect, test } from "vitest";
import { dryRun, readClaims } from "./dry-run";
import { warningsOf } from "./identity";
import { connectorWith, mapping } from "./testing/connectors";

function run(spec: object, claims: object, roleNames?: string[]) {
  return dryRun({ connector: connectorWith(spec), loginRules: [], roleNames }, { email: "ana@example.com", ...claims });
}

test.each<[object, object, string]>([
  [
    mapping("devs"),
    { groups: ["Devs"] },
    'trait "Devs" matches value "devs" case-insensitively and would have yielded "access" role',
  ],
  [mapping("devs"), { groups: ["devs "] }, "white space around it"],
  [mapping("devs"), { groups: ["/eng/devs"] }, "the group's whole path"],
  [mapping("/devs"), { groups: ["devs"] }, "without the leading slash"],
  [mapping("devs"), { groups: "ops,devs" }, "never split"],
  [mapping("équipe"), { groups: ["e\u0301quipe"] }, "composed differently"],
  [mapping("developers"), { groups: ["developer"] }, "spelt almost like"],
  [mapping("devs"), { Groups: ["devs"] }, 'there is no claim "groups", but there is "Groups"'],
  [mapping("devs"), {}, 'the provider sent no claim "groups"'],
  [mapping("devs"), { groups: [] }, "has no values"],
  [mapping("devs"), { groups: ["devs", 7] }, "is partly dropped"],
  [mapping("true", "access", "admin"), { admin: true }, "it is the boolean true"],
  [mapping("a", "access", "realm.roles"), { realm: { roles: ["a"] } }, 'jsonpath("$.realm.roles")'],
  [mapping("a", "access", "constructor"), {}, 'the provider sent no claim "constructor"'],
  [mapping("^(?!x).*$"), { groups: ["a"] }, 'case-insensitive expression "^(?!x).*$" is not a valid regexp'],
  [mapping("*", "$1_admin"), { groups: ["a"] }, "comes out empty"],
  [mapping("devs"), { _claim_names: { groups: "src1" } }, "group overage"],
  [{ google_admin_email: "a@example.com" }, {}, "Groups from Google Workspace are not shown"],
  [{}, { email_verified: false }, "email not verified"],
  [{ acr_values: "a b" }, { acr: "a" }, "acr claim does not match"],
  [{ username_claim: "id" }, { id: 7 }, "was not received from the IdP as a string"],
])("%j on %j is explained", (spec, claims, explanation) => {
  expect(warningsOf(run(spec, claims))).toContainEqual(expect.stringContaining(explanation));
});

test("a sound login has no warnings, and one missing role refuses it", () => {
  const claims = { groups: ["devs"], email_verified: "true" };
  expect(warningsOf(run({}, claims, ["access"]))).toEqual([]);
  expect(run({}, claims, ["acces"]).problems).toMatchObject([{ cause: "role access is not found" }]);
});

test("a claim called __proto__ is a trait like any other", () => {
  const claims = JSON.parse('{"email": "a@example.com", "__proto__": ["devs"]}');
  const identity = dryRun({ connector: connectorWith(mapping("devs", "access", "__proto__")), loginRules: [] }, claims);
  expect(identity.roles).toEqual(["access"]);
  expect(JSON.stringify(identity.traits)).toContain('"__proto__":["devs"]');
});

const TOKEN = new UnsecuredJWT({ name: "Zoë" }).encode();

test.each([
  TOKEN,
  ` Bearer ${TOKEN}\r\n`,
  `"${TOKEN}"`,
  TOKEN.replace(/.{20}/g, "$&\n"),
  `{"id_token": "${TOKEN}", "token_type": "Bearer"}`,
])("a token is read as it is pasted: %j", (text) =>
  expect(readClaims(text)).toEqual({ claims: { name: "Zoë" }, fromToken: true }),
);

test.each([
  ["", "there are no claims"],
  ["[]", "one JSON object"],
  ['{\n"a": 1,\n}', "not valid JSON on line 3"],
  ["email: a", "neither a JSON object"],
  ["eyJh.b.c.d.e", "is encrypted"],
  [`{"a":${"[".repeat(40)}${"]".repeat(40)}}`, "deeper than 32"],
  [" ".repeat(600_000), "larger than 512 KiB"],
])("bad claims are refused (%#)", (text, error) => {
  expect(readClaims(text)).toEqual({ error: expect.stringContaining(error) });
});

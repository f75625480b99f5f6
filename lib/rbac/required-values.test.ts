import fc from "fast-check";
import { expect, test } from "vitest";
import { parseRole } from "@/lib/resources/role";
import { seeded } from "@/lib/testing/seeded";
import { requiredSessionValues } from "./required-values";
import { isRuleAllowed } from "./rules";

const user = { name: "ann", traits: { teams: ["red", "blue"], odd: [""] } };
const OWN = "contains(session.participants, user.metadata.name)";

function rolesWith(...wheres) {
  const rules = wheres.map((where) => ({ resources: ["session"], verbs: ["list"], where }));
  return [parseRole({ kind: "role", version: "v7", metadata: { name: "r" }, spec: { allow: { rules } } })];
}

test.each([
  [[OWN], ["ann"]],
  [
    [OWN, 'session.login == "root"'],
    ["ann", "root"],
  ],
  [[`!equals(session.login, "root") && ${OWN}`], ["ann"]],
  [['contains(user.spec.traits["teams"], session.server_labels["team"])'], ["red", "blue"]],
  [[OWN, undefined], undefined],
  [[`${OWN} || session.login != "root"`], undefined],
  [['session.login == ""'], undefined],
  [["session.login == session.user"], undefined],
  [['user.metadata.name == "ann"'], undefined],
])("the rules %j call for one of %j", (wheres, values) => {
  expect(requiredSessionValues(rolesWith(...wheres), { user, verb: "list" })).toEqual(values);
});

test("every session that the evaluator allows holds one of the values", () => {
  const text = fc.constantFrom(
    '""',
    '"root"',
    '"red"',
    "user.metadata.name",
    "session.login",
    "session.user",
    'session.server_labels["team"]',
  );
  const list = fc.constantFrom(
    "session.participants",
    'user.spec.traits["teams"]',
    'user.spec.traits["odd"]',
    "user.spec.roles",
    "set()",
    "set(session.login)",
    'set(session.login, "red")',
  );
  const { where } = fc.letrec((tie) => ({
    where: fc.oneof(
      { maxDepth: 3 },
      fc.tuple(text, text).map(([a, b]) => `${a} == ${b}`),
      fc.tuple(list, text).map(([a, b]) => `contains(${a}, ${b})`),
      fc
        .tuple(fc.constantFrom("contains_any", "contains_all", "equals"), list, list)
        .map(([f, a, b]) => `${f}(${a}, ${b})`),
      fc
        .tuple(tie("where"), fc.constantFrom("&&", "||", "&& !"), tie("where"))
        .map(([a, op, b]) => `(${a}) ${op}(${b})`),
    ),
  }));
  const value = fc.constantFrom("", "ann", "root", "red", "r");
  const sessions = fc.record(
    {
      login: value,
      user: value,
      participants: fc.array(value, { maxLength: 2 }),
      server_labels: fc.record({ team: value }),
    },
    { requiredKeys: [] },
  );
  let narrowed = 0;
  fc.assert(
    fc.property(fc.array(where, { minLength: 1, maxLength: 2 }), sessions, (wheres, session) => {
      const roles = rolesWith(...wheres);
      const values = requiredSessionValues(roles, { user, verb: "list" });
      if (!values || !isRuleAllowed(roles, { user, kind: "session", verb: "list", context: { session } })) return true;
      narrowed++;
      return values.some((each) => JSON.stringify(session).includes(JSON.stringify(each)));
    }),
    seeded(5000),
  );
  expect(narrowed).toBeGreaterThan(20);
});

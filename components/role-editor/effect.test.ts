import { expect, test } from "vitest";
import { compareRoles } from "@/lib/prover";
import { EVERYTHING, role } from "@/lib/rbac/testing/roles";
import { effectOf } from "./effect";

const allow = (env: string | string[]) => ({ allow: { node_labels: { env }, logins: ["root"] } });
const deny = (env: string | string[]) => ({ deny: { node_labels: { env } } });

test.each([
  ["No change", allow(["a", "b"]), allow("^(a|b)$")],
  ["Adds access", allow("a"), allow("a*")],
  ["Removes access", allow("a*"), allow("a")],
  ["Adds and removes access", allow("a"), allow("b")],
  ["Adds access", deny(["a", "b"]), deny("a")],
  ["Removes access", deny("a"), deny(["a", "b"])],
  ["Changes other fields", allow("a"), { ...allow("a"), options: { max_session_ttl: "1h" } }],
  ["Changes other fields", {}, { allow: { request: { roles: ["admin"] } } }],
])("%s: from %j to %j", async (headline, saved, draft) => {
  expect(effectOf(await compareRoles([role(saved)], [role(draft)])).headline).toBe(headline);
});

test("a new role is compared with having none, and what is reached is not also listed as seen", async () => {
  const { gained, lost } = effectOf(
    await compareRoles([], [role({ allow: { node_labels: EVERYTHING, logins: ["a"] } })]),
  );
  expect([gained.map(({ login }) => login), lost]).toEqual([["a"], []]);
});

test("a proof that was cut short never reads as harmless", async () => {
  const comparison = await compareRoles([role(allow("a*"))], [role(allow("a"))]);
  comparison.aspects.rules = { relation: "undecided", witnesses: [], obstacle: { reason: "time ran out" } };
  expect(effectOf(comparison).headline).toBe("Removes access, and may add some");
  for (const aspect of [comparison.aspects.reach, comparison.aspects.listing]) aspect.witnesses = [];
  expect(effectOf(comparison).headline).toBe("Undecided");
});

import { expect, test } from "vitest";
import type { ClaimMapping } from "@/lib/resources/oidc";
import { readJsonLines } from "@/lib/testing/fixtures";
import { mapTraits } from "./mappings";
import { possibleRoles } from "./possible-roles";
import { claimsToTraits, type Claims } from "./traits";

/** The expected roles are the output of Teleport's own code. */
const CASES = readJsonLines<{ id: string; claims_to_roles: ClaimMapping[]; claims: Claims; roles: string[] }>(
  "oidc/mappings.jsonl",
);

test("there are sixty cases", () => expect(CASES).toHaveLength(60));

test.each(CASES)("$id", ({ claims_to_roles: mappings, claims, roles }) => {
  expect(mapTraits(mappings, claimsToTraits(claims).traits).roles.sort()).toEqual(roles.toSorted());
  // The guard on who may write a connector depends on this never being too few.
  expect(new Set(mappings.flatMap((mapping) => possibleRoles(mapping, roles)))).toEqual(new Set(roles));
});

test.each(["^a|b$", "^(?m)a$", "^*a$", "^?a$", "^a\\$", "^\\Qa$", "^(?i)*a$", "^a(?:b|$)|^$"])(
  "what %s leaves of a value counts among the roles that it can give",
  (value) => {
    const mapping = { claim: "groups", value, roles: ["role"] };
    const values = ["a", "ax", "xa", "xb", "a$x", "a\nx", "abx"];
    const { roles } = mapTraits([mapping], new Map([["groups", values]]));
    expect(possibleRoles(mapping, roles)).toEqual(roles);
  },
);

test("roles keep the order in which they were first given", () => {
  const mappings = [{ claim: "groups", value: "*", roles: ["z-$1", "a"] }];
  expect(mapTraits(mappings, new Map([["groups", ["2", "1"]]])).roles).toEqual(["z-2", "a", "z-1"]);
});

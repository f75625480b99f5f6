import { LanguageError } from "@/lib/language/errors";
import { parseWhere } from "@/lib/language/where";
import { oneOf } from "@/lib/prover/automata/language";
import { and, any, not, or, type Formula, type Variable } from "@/lib/prover/logic/formula";

import { coveredVerbs, VERBS } from "@/lib/rbac/rules";
import type { Section } from "@/lib/rbac/types";
import type { Role } from "@/lib/resources/role";
import { firstGrant } from "./access";
import { encodeBool, type Test } from "./expressions";
import type { World } from "./world";

export interface UnknownAction {
  kind: Variable;
  verb: Variable;
}

const KIND_HINTS = [
  "role",
  "user",
  "token",
  "lock",
  "session",
  "event",
  "oidc",
  "saml",
  "github",
  "trusted_cluster",
  "bot",
];

export function unknownAction(world: World): UnknownAction {
  return {
    kind: world.field(["resource", "kind"], [...KIND_HINTS, "another_kind"]),
    verb: world.statements.variable("verb", [...VERBS, "another_verb"]),
  };
}

/** Mirrors `matchRules`. */
function encodeRules(world: World, role: Role, section: Section, { kind, verb }: UnknownAction): Test {
  const { statements } = world;
  const covers = (names: readonly string[], value: Variable): Formula =>
    names.includes("*") || statements.isIn(value, oneOf(names));
  const tests = (role.spec[section].rules ?? []).map((rule, index): Test => {
    statements.origin = { role: role.metadata.name, path: ["spec", section, "rules", index] };
    const where = rule.where ? parseWhere(rule.where) : undefined;
    if (where instanceof LanguageError) return { holds: false, error: covers(rule.resources, kind) };
    const condition = where ? encodeBool(world, where).holds : true;
    return { holds: and(covers(rule.resources, kind), covers(coveredVerbs(rule), verb), condition), error: false };
  });
  return { holds: any(tests.map(({ holds }) => holds)), error: any(tests.map(({ error }) => error)) };
}

/** Mirrors `decideRules`, given the implicit role as well. */
export function encodeAction(
  world: World,
  roles: readonly Role[],
  action: UnknownAction,
  grantedElsewhere: boolean,
): Formula {
  const grants = roles.map((role) => encodeRules(world, role, "allow", action));
  const refusals = roles
    .map((role) => encodeRules(world, role, "deny", action))
    .map(({ holds, error }) => or(holds, error));
  return and(firstGrant(grants, grantedElsewhere), not(any(refusals)));
}

import { patternKind } from "@/lib/language/pattern";
import { clauseError, clausesOf } from "@/lib/rbac/clauses";
import { DISTINCT_KINDS, SELECTOR_FIELDS } from "@/lib/rbac/kinds";
import { literalRegexes } from "@/lib/rbac/lint/traps/literal-regex";
import { principalLists } from "@/lib/rbac/principals";
import { intendedKind } from "@/lib/rbac/rule-kinds";
import { VERBS } from "@/lib/rbac/rules";
import { selectorOf } from "@/lib/rbac/selector";
import { formatPath, quote } from "@/lib/resources/diagnostic";
import type { Role, RoleConditions, RoleRule } from "@/lib/resources/role";
import { claimsOf, roleGranting } from "./policy-claims";
import { Problem, type Session } from "./problem";

/** Text that looks like a pattern and is none, such as `system:*` among groups. */
function falsePatterns(claim: string, access: Role): string[] {
  return literalRegexes(access, { users: [], sampleValue: () => undefined }).map(({ message, fix }) =>
    [message.replace(" in allow.", ` in ${claim}.`), fix?.description].join(" "),
  );
}

function kindFaults(kind: string, place: string, roles: readonly Role[]): string[] {
  if (kind !== "*" && patternKind(kind) !== "literal") {
    return [`${quote(kind)} in ${place} looks like a pattern, but Teleport has none in rules.`];
  }
  const intended = intendedKind(kind, roles);
  return intended ? [`${quote(kind)} in ${place} is not a kind of resource. Did you mean ${quote(intended)}?`] : [];
}

/** A verb that one of the roles names may be of a later release, and is let through. */
export function ruleFaults(place: string, rules: readonly RoleRule[], roles: readonly Role[]): string[] {
  const used = roles.flatMap(({ spec }) => spec.allow.rules ?? []).flatMap(({ verbs }) => verbs);
  const known = new Set(["*", ...VERBS, ...used]);
  return rules.flatMap(({ resources, verbs }) => [
    ...resources.flatMap((kind) => kindFaults(kind, place, roles)),
    ...verbs
      .filter((verb) => !known.has(verb))
      .map((verb) => `${quote(verb)} in ${place} is not a verb. The verbs are ${VERBS.join(", ")}.`),
  ]);
}

/** Why the access of a `never` or `always` does not say what it seems to. */
export function accessFaults(claim: string, allow: RoleConditions, roles: readonly Role[], session: Session): string[] {
  const access = roleGranting(claim, allow);
  const broken = [...clausesOf(access)].flatMap((clause) => {
    const error = clauseError(clause);
    return error ? `${formatPath([claim, ...clause.path.slice(2)])} is broken: ${error.message}.` : [];
  });
  const stranded = DISTINCT_KINDS.flatMap((kind) =>
    principalLists({ kind })
      .filter(({ field }) => allow[field]?.length && !selectorOf(access, "allow", SELECTOR_FIELDS[kind]))
      .map(({ field }) => `${claim}.${field} needs ${SELECTOR_FIELDS[kind]} beside it.`),
  );
  const faults = [
    ...broken,
    ...stranded,
    ...falsePatterns(claim, access),
    ...ruleFaults(`${claim}.rules`, allow.rules ?? [], roles),
  ];
  if (faults.length > 0) return faults;
  const possible = claimsOf(access, false).map(({ scenario }) =>
    new Problem(scenario, [{ roles: [access], only: scenario.lists }], session).find([true]),
  );
  return possible.length > 0 && possible.every(({ status }) => status !== "none")
    ? []
    : [`${claim} describes an access that cannot exist.`];
}

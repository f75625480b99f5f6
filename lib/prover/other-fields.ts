import { forcesPortForwarding, mergeOptions, type MergedOptions } from "@/lib/rbac/options";
import type { Role } from "@/lib/resources/role";
import { isRecord } from "@/lib/resources/value";
import { Contest, obstacleOf, type Finding } from "./contest";
import type { Session } from "./problem";
import { roleFacts, show, type Fact } from "./role-facts";
import { SCENARIOS } from "./scenarios";
import type { Comparison, FieldDifference, Side } from "./types";

type Sides = Record<Side, readonly Role[]>;
type Held = Fact & { role?: Role };

function optionFacts(field: string, value: unknown): Fact[] {
  if (Array.isArray(value)) return value.map((item) => ({ field, value: show(item) }));
  if (isRecord(value)) return Object.entries(value).flatMap(([name, inner]) => optionFacts(`${field}.${name}`, inner));
  return value === null ? [] : [{ field, value: show(value) }];
}

/** Where several roles set one of these, the first or the last of them wins. */
const ORDERED_FIELDS = ["options.create_host_user_default_shell", "options.request_prompt", "allow.host_sudoers"];

function orderFacts(own: readonly Fact[], { cert_extensions: extensions }: MergedOptions): Fact[] {
  const ordered = [
    ...own.filter(({ field }) => ORDERED_FIELDS.includes(field)),
    ...extensions.map(({ name, value }) => ({ field: `options.cert_extensions ${name}`, value })),
  ];
  return [...new Set(ordered.map(({ field }) => field))].flatMap((field) => {
    const values = ordered.filter((fact) => fact.field === field).map(({ value }) => value);
    return new Set(values).size > 1 ? { field: `the order of ${field}`, value: show(values) } : [];
  });
}

function sideFacts(roles: readonly Role[], { dialect }: Session): Held[] {
  const own = roles.flatMap((role) => roleFacts(role, roles, dialect).map((fact) => ({ ...fact, role })));
  const options = mergeOptions(roles);
  return [...optionFacts("options", options), ...own, ...orderFacts(own, options)];
}

function valuesOf(facts: readonly Fact[], field: string): string[] {
  return [...new Set(facts.filter((fact) => fact.field === field).map(({ value }) => value))].sort();
}

/**
 * `port_forwarding: true` differs from leaving it out only beside a role that turns forwarding off. Clusters of the
 * time of v3 to v6 stored it as true, so such a role may be either and gives no difference.
 */
function portForwardingOverride({ first, second }: Sides): FieldDifference[] {
  const forces = (roles: readonly Role[]): boolean => roles.some(({ spec }) => forcesPortForwarding(spec.options));
  const mayForce = (roles: readonly Role[]): boolean =>
    roles.some(({ version, spec }) => forcesPortForwarding({ port_forwarding: version < "v7", ...spec.options }));
  if ((forces(first) && !mayForce(second)) || (forces(second) && !mayForce(first))) {
    const describe = (roles: readonly Role[]): string | null =>
      forces(roles) ? "true, which overrides the user's other roles" : null;
    return [{ field: "options.port_forwarding", first: describe(first), second: describe(second) }];
  }
  return [];
}

/** Whether a fact that both sides have holds on the same resources on both. */
function compareScope(
  fact: Fact,
  sides: Sides,
  facts: Record<Side, Held[]>,
  session: Session,
): { finding: Finding; holders: Sides } {
  const holding = (side: Side): Role[] =>
    sides[side].filter((role) =>
      facts[side].some((held) => held.role === role && held.field === fact.field && held.value === fact.value),
    );
  const holders = { first: holding("first"), second: holding("second") };
  // Where every role has it, it holds wherever access does, and the other aspects compare that.
  if (holders.first.length === sides.first.length && holders.second.length === sides.second.length) {
    return { finding: { status: "none" }, holders };
  }
  const denyOnly = (role: Role): Role => ({ ...role, version: "v7", spec: { ...role.spec, allow: {} } });
  const restricted = (side: Side): Role[] =>
    sides[side].map((role) => (holders[side].includes(role) ? role : denyOnly(role)));
  const { reach, listing, principals } = SCENARIOS[session.dialect];
  const scenarios =
    fact.scope === "any" ? [...listing, ...reach, ...principals] : listing.filter(({ kind }) => kind === fact.scope);
  const contest = new Contest({ first: restricted("first"), second: restricted("second") }, session);
  return { finding: contest.difference(scenarios), holders };
}

/** Equal for roles whose other fields may agree, so that many roles can be sorted without comparing each pair. */
export function otherFieldsKey(role: Role, session: Session): string {
  return JSON.stringify([...new Set(sideFacts([role], session).map(({ field, value }) => `${field}=${value}`))].sort());
}

/** Options and every field that the proofs do not cover, compared after defaults. */
export function compareOtherFields(sides: Sides, session: Session): Comparison["aspects"]["other"] {
  const facts = { first: sideFacts(sides.first, session), second: sideFacts(sides.second, session) };
  const differences: FieldDifference[] = [];
  const findings: Finding[] = [];

  for (const field of new Set([...facts.first, ...facts.second].map((fact) => fact.field))) {
    const [first, second] = [valuesOf(facts.first, field), valuesOf(facts.second, field)];
    if (JSON.stringify(first) !== JSON.stringify(second)) {
      differences.push({ field, first: first.join(", ") || null, second: second.join(", ") || null });
      continue;
    }
    const { scope } = facts.first.find((fact) => fact.field === field)!;
    for (const value of scope ? first : []) {
      const { finding, holders } = compareScope({ field, value, scope }, sides, facts, session);
      const where = (side: Side): string =>
        `${value}, on what ${holders[side].map(({ metadata }) => metadata.name).join(" or ")} selects`;
      findings.push(finding);
      if (finding.status === "found") differences.push({ field, first: where("first"), second: where("second") });
    }
  }
  differences.push(...portForwardingOverride(sides));

  const obstacle = obstacleOf(...findings);
  if (differences.length > 0) return { relation: "incomparable", witnesses: [], differences };
  return { relation: obstacle ? "undecided" : "equivalent", witnesses: [], differences, ...(obstacle && { obstacle }) };
}

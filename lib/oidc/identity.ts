/** From claims to a user. Sign-in, the live test and the dry run all take this one way. */
import { quote } from "@/lib/resources/diagnostic";
import type { LoginRule } from "@/lib/resources/login-rule";
import type { Connector } from "@/lib/resources/oidc";
import { nearestName } from "@/lib/resources/spelling";
import { usernameIn } from "./claim-checks";
import { applyLoginRules, type RuleStep } from "./login-rules/apply";
import { mapTraits, type MappingOutcome } from "./mappings";
import { explainMapping, hasGroupOverage } from "./near-misses";
import type { Problem } from "./problem";
import { groupLookUpNote } from "./providers";
import { claimsToTraits, traitsRecord, type Claims, type DroppedClaim } from "./traits";

export interface Setting {
  connector: Connector;
  loginRules: readonly LoginRule[];
  /** The roles that exist. Without them, every role is taken to. */
  roleNames?: readonly string[];
}

/** Plain JSON, with each step kept so that it can be shown. */
export interface Identity {
  claims: Claims;
  dropped: DroppedClaim[];
  ruleSteps: RuleStep[];
  /** After the login rules. */
  traits: Record<string, string[]>;
  mappings: (MappingOutcome & { notes: string[] })[];
  roles: string[];
  username: string | null;
  /** Any one of these refuses the login. */
  problems: Problem[];
  /** What the result leaves out. */
  caveats: string[];
}

const GROUP_OVERAGE: Problem = {
  cause: "Entra ID sent a group overage pointer (_claim_names) in place of groups: this person is in more than 200",
  fix: "In the app registration, emit only the groups that are assigned to the application. Teleport can ask Microsoft Graph instead, given the scope profile and the permission User.ReadBasic.All; Gatehouse does not.",
};

function checkRoles(roles: string[], claims: Claims, known: readonly string[] | undefined): Problem[] {
  if (roles.length === 0) {
    const cause = "No roles mapped from claims. The mappings may contain typos.";
    if (hasGroupOverage(claims))
      return [{ ...GROUP_OVERAGE, cause: `No roles mapped from claims. ${GROUP_OVERAGE.cause}` }];
    return [{ cause, fix: "Add a mapping for one of this person's traits, or put them in a group that is mapped." }];
  }
  return roles.flatMap((role) => {
    if (!known || known.includes(role)) return [];
    const nearest = nearestName(role, known);
    const remedy = nearest ? `Did you mean ${quote(nearest)}?` : "Create it, or change the mapping.";
    return { cause: `role ${role} is not found`, fix: `One missing role refuses the whole login. ${remedy}` };
  });
}

export function calculateIdentity({ connector, loginRules, roleNames }: Setting, claims: Claims): Identity {
  const { spec, metadata } = connector;
  const username = usernameIn(spec, claims, metadata.name);
  const { traits: sent, dropped } = claimsToTraits(claims);
  const { traits, steps } = applyLoginRules(loginRules, sent, claims);
  const failed = steps.find(({ error }) => error !== undefined);
  const { roles, outcomes } = mapTraits(failed ? [] : spec.claims_to_roles, traits);

  const problems = typeof username === "string" ? [] : [username];
  if (failed) {
    const cause = `login rule ${quote(failed.name)} failed: ${failed.error}`;
    problems.push({ cause, fix: "A rule that fails refuses the login. Correct it, or delete it." });
  } else problems.push(...checkRoles(roles, claims, roleNames));

  const overage = hasGroupOverage(claims) && roles.length > 0 && `${GROUP_OVERAGE.cause}. ${GROUP_OVERAGE.fix}`;
  return {
    claims,
    dropped,
    ruleSteps: steps,
    traits: traitsRecord(traits),
    mappings: outcomes.map((outcome) => ({ ...outcome, notes: explainMapping(outcome, claims, traits) })),
    roles,
    username: typeof username === "string" ? username : null,
    problems,
    caveats: [overage, groupLookUpNote(spec)].filter((caveat) => typeof caveat === "string"),
  };
}

/** Everything that needs explaining, as sentences. */
export function warningsOf({ problems, caveats, mappings, dropped }: Identity): string[] {
  const warnings = [
    ...problems.map(({ cause }) => cause),
    ...mappings.flatMap(({ notes }) => notes),
    ...dropped.map(
      ({ claim, reason, partly }) => `claim ${quote(claim)} is ${partly ? "partly " : ""}dropped: ${reason}`,
    ),
    ...caveats,
  ];
  return [...new Set(warnings)];
}

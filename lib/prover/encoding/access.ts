import { everything } from "@/lib/prover/automata/language";
import { all, and, any, not, or, type Formula } from "@/lib/prover/logic/formula";
import { SELECTOR_FIELDS, type ResourceKind } from "@/lib/rbac/kinds";
import { hasClusterSelector, selectorOf } from "@/lib/rbac/selector";
import type { Role } from "@/lib/resources/role";
import type { Test } from "./expressions";
import { hasElements } from "./lists";
import { encodeListing, type UnknownPrincipal } from "./principals";
import { encodeSelector } from "./selectors";
import type { World } from "./world";

/**
 * The first grant wins, unless an error comes before it. `otherwise` is the outcome when no role has a say: true
 * stands for a further role, held after these, that grants the request.
 */
export function firstGrant(grants: readonly Test[], otherwise: boolean): Formula {
  let later: Formula[] = [otherwise];
  for (const { holds, error } of grants.toReversed()) {
    later.push(holds);
    if (error !== false) later = [and(not(error), any(later.reverse()))];
  }
  return any(later.reverse());
}

function isUnlabelled(world: World): Formula {
  const items = world.labels.matching(everything()).map((item) => ({ ...item, chain: [] }));
  return not(hasElements(world.statements, { items, error: false }));
}

/** Mirrors `decide`. At most one of the principals may be a pooled one. */
export function encodeAccess(
  world: World,
  roles: readonly Role[],
  kind: ResourceKind,
  principals: readonly UnknownPrincipal[],
  grantedElsewhere: boolean,
): Formula {
  const field = SELECTOR_FIELDS[kind];
  if (kind === "remote_cluster" && !grantedElsewhere && roles.length > 0 && !hasClusterSelector(roles))
    return isUnlabelled(world);

  const pooled = principals.some(({ list }) => list.pooled);
  const grants = roles.map((role): Test => {
    const { holds, error } = encodeSelector(world, role, "allow", field);
    return {
      holds:
        holds !== false &&
        all([holds, ...principals.map((principal) => encodeListing(world, role, "allow", principal))]),
      error,
    };
  });
  const refusals = roles.map((role) => {
    const { holds, error } = encodeSelector(world, role, "deny", field);
    const listed = pooled && selectorOf(role, "deny", field) ? [] : principals;
    return or(holds, error, ...listed.map((principal) => encodeListing(world, role, "deny", principal)));
  });
  const anyBroken = pooled && any(grants.map(({ error }) => error));
  return and(firstGrant(grants, grantedElsewhere), not(any(refusals)), not(anyBroken));
}

import type { Role } from "@/lib/resources/role";
import { Contest, type Finding } from "./contest";
import type { Session } from "./problem";
import { opensAllOfKubernetes, roleFacts, type Fact } from "./role-facts";
import { SCENARIOS } from "./scenarios";

/** What a role gives inside the resources that it selects, such as sudoers lines or Kubernetes resources. */
function innerGrants(role: Role): Fact[] {
  return roleFacts(role, [role], "teleport").filter(({ field, scope }) => scope && field.startsWith("allow."));
}

function covers(outer: Fact, inner: Fact): boolean {
  return outer.field === inner.field && (outer.value === inner.value || opensAllOfKubernetes(outer));
}

/**
 * A doubt if `role` gives something inside a resource that none of `bounds` is seen to give there. These fields are
 * compared as data, so a mismatch is no proof that the role gives more.
 */
export function unprovedBeyond(role: Role, bounds: readonly Role[], session: Session): Finding {
  for (const fact of innerGrants(role)) {
    const givers = bounds.filter((bound) => innerGrants(bound).some((outer) => covers(outer, fact)));
    const scenarios = SCENARIOS.teleport.listing.filter(({ kind }) => kind === fact.scope);
    const finding = new Contest({ first: [role], second: givers }, session).onlyAllowedBy("first", scenarios);
    if (finding.status === "undecided") return finding;
    if (finding.status === "none") continue;
    return {
      status: "undecided",
      reason: `the role gives ${fact.value}, and no bounding role lists the same for those resources`,
      origin: { role: role.metadata.name, path: ["spec", ...fact.field.split(".")] },
    };
  }
  return { status: "none" };
}

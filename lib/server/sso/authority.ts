/** Whoever writes a connector or a login rule decides who gets its roles, and can get them too. */
import { possibleRoles } from "@/lib/oidc/possible-roles";
import { quote } from "@/lib/resources/diagnostic";
import type { Connector } from "@/lib/resources/oidc";
import { parseRole } from "@/lib/resources/role";
import { isAdministrator } from "@/lib/server/auth/administrators";
import type { Actor } from "@/lib/server/context";
import { ServiceError } from "@/lib/server/errors";
import { loadAll } from "@/lib/server/resources/stored";
import type { Reader } from "@/lib/server/store/store";

/** Refuses someone who is no administrator, if one of the connectors can make one. */
export async function requireMayDecideFor(reader: Reader, actor: Actor, connectors: Connector[]): Promise<void> {
  if (connectors.length === 0 || isAdministrator(actor)) return;
  const stored = await loadAll(reader, "role");
  const names = stored.map(({ name }) => name);
  for (const { metadata, spec } of connectors) {
    const given = new Set(spec.claims_to_roles.flatMap((mapping) => possibleRoles(mapping, names)));
    // A person need not get every role, so a role that denies protects nothing here.
    const roles = stored
      .filter(({ name }) => given.has(name))
      .map(({ value }) => parseRole(value))
      .map((role) => ({ ...role, spec: { ...role.spec, deny: { ...role.spec.deny, rules: [] } } }));
    if (!isAdministrator({ name: actor.name, traits: {}, roles })) continue;
    const reason = `connector ${quote(metadata.name)} can make an administrator`;
    throw new ServiceError("forbidden", `access denied: ${reason}, so only one may change who gets its roles`);
  }
}

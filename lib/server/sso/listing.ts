/** What the pages show of connectors and login rules. */
import { lintConnector } from "@/lib/oidc/lint";
import { byRunningOrder } from "@/lib/oidc/login-rules/apply";
import { parseLoginRule, type LoginRule } from "@/lib/resources/login-rule";
import { parseConnector } from "@/lib/resources/oidc";
import { alwaysAllowed } from "@/lib/server/auth/permissions";
import type { Context } from "@/lib/server/context";
import { memoized } from "@/lib/server/memoized";
import { mirrored, type MirroredKind } from "@/lib/server/resources/mirror";
import { allResources, listableKinds } from "@/lib/server/resources/queries";
import { defaultConnectorName, hasClientSecret } from "./connectors";

export interface ConnectorSummary {
  name: string;
  label: string;
  issuer: string;
  roles: string[];
  isDefault: boolean;
  hasSecret: boolean;
  findings: number;
}

const namesIn = memoized((entries: MirroredKind) => entries.map(({ stored }) => stored.name));

/** Undefined unless the actor may list them all, since a role that is hidden would seem to be missing. */
export async function knownRoleNames({ store, actor }: Context): Promise<string[] | undefined> {
  return alwaysAllowed(actor, "list", "role") ? namesIn((await mirrored(store, ["role"])).get("role")!) : undefined;
}

/** None for an actor who may not list the kind. */
export async function namesOfKind(context: Context, kind: string): Promise<{ name: string }[]> {
  return listableKinds(context.actor).includes(kind)
    ? (await allResources(context, kind)).map(({ name }) => ({ name }))
    : [];
}

export async function listConnectors(context: Context): Promise<ConnectorSummary[]> {
  const stored = await allResources(context, "oidc");
  const [chosen, roleNames] = [await defaultConnectorName(context.store), await knownRoleNames(context)];
  const summaries = [];
  for (const each of stored) {
    const connector = parseConnector(each.value);
    const { display, issuer_url: issuer = "", claims_to_roles: mappings } = connector.spec;
    summaries.push({
      name: each.name,
      label: display || each.name,
      issuer,
      roles: [...new Set(mappings.flatMap(({ roles }) => roles))],
      isDefault: each.name === chosen,
      hasSecret: await hasClientSecret(context.store, each.name),
      findings: lintConnector(connector, roleNames).length,
    });
  }
  return summaries;
}

/** In the order in which they run. */
export async function listLoginRules(context: Context): Promise<LoginRule[]> {
  return (await allResources(context, "login_rule")).map(({ value }) => parseLoginRule(value)).sort(byRunningOrder);
}

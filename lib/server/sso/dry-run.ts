import { LimitError } from "@/lib/language/errors";
import { dryRun, readClaims } from "@/lib/oidc/dry-run";
import type { Identity } from "@/lib/oidc/identity";
import { reachOf, type Reached } from "@/lib/rbac/matrix/reach";
import { parseLoginRule, type LoginRule } from "@/lib/resources/login-rule";
import { parseConnector, type Connector } from "@/lib/resources/oidc";
import { loadDirectory } from "@/lib/server/access/directory";
import { mightBeAllowed, requireMightBeAllowed } from "@/lib/server/auth/permissions";
import type { Context } from "@/lib/server/context";
import { ServiceError } from "@/lib/server/errors";
import { getResource, listableKinds, listsAll } from "@/lib/server/resources/queries";
import { allRoleNames } from "./connectors";
import { readDraft } from "./drafts";
import { listLoginRules } from "./listing";
import { objectionToName } from "./temporary-accounts";

/** A page has room for no more, and says how many there are. */
const RESOURCES_SHOWN = 50;

export interface DryRunRequest {
  claims: string;
  /** A draft's text, or a saved connector. Without one, only the login rules are run. */
  connector?: { text: string } | { name: string };
  /** A draft, to run in place of the saved rule that it was opened on. */
  rule?: { text: string; replaces?: string };
}

export interface DryRunResult {
  identity: Identity;
  fromToken: boolean;
  /** Absent for a login that is refused, and for someone who may not read roles. */
  reach?: (Reached & { count: number })[];
}

const NO_CONNECTOR: Connector = {
  kind: "oidc",
  version: "v3",
  metadata: { name: "" },
  spec: { client_id: "", redirect_url: [], claims_to_roles: [], allow_unverified_email: true },
};

async function connectorOf(context: Context, { connector }: DryRunRequest): Promise<Connector> {
  if (!connector) return NO_CONNECTOR;
  const { value } =
    "text" in connector ? readDraft(connector.text, "oidc") : await getResource(context, "oidc", connector.name);
  return parseConnector(value);
}

async function rulesOf(context: Context, { rule }: DryRunRequest): Promise<LoginRule[]> {
  const drafts = rule ? [parseLoginRule(readDraft(rule.text, "login_rule").value)] : [];
  const saved = listableKinds(context.actor).includes("login_rule") ? await listLoginRules(context) : [];
  const replaced = [rule?.replaces, drafts[0]?.metadata.name];
  return [...saved.filter(({ metadata }) => !replaced.includes(metadata.name)), ...drafts];
}

async function reachFor(context: Context, identity: Identity): Promise<DryRunResult["reach"]> {
  const { roles, places, restricted } = await loadDirectory(context);
  if (restricted.some((kind) => kind !== "user"))
    identity.caveats.push("Only the resources that you may list are counted.");
  const member = { name: identity.username!, roles: identity.roles, traits: identity.traits };
  return reachOf(member, roles, places).map(({ resources, ...kind }) => ({
    ...kind,
    count: resources.length,
    resources: resources.slice(0, RESOURCES_SHOWN),
  }));
}

async function calculate(context: Context, request: DryRunRequest): Promise<DryRunResult> {
  const read = readClaims(request.claims);
  if ("error" in read) throw new ServiceError("invalid", read.error);
  const [connector, loginRules] = [await connectorOf(context, request), await rulesOf(context, request)];
  const roleNames = listsAll(context.actor, "role") ? await allRoleNames(context.store) : undefined;
  const identity = dryRun({ connector, loginRules, roleNames }, read.claims);

  const { username, caveats, problems } = identity;
  if (!listsAll(context.actor, "login_rule"))
    caveats.push("You may not read every login rule, so a real login may differ.");
  if (request.connector && !roleNames)
    caveats.push("You may not read every role, so whether these exist was not checked.");
  const taken =
    username && listsAll(context.actor, "user") ? await objectionToName(context.store, username) : undefined;
  if (taken) problems.push(taken);
  const reach = roleNames && problems.length === 0 ? await reachFor(context, identity) : undefined;
  return { identity, fromToken: read.fromToken, reach };
}

/** It calls no provider, and uses nothing that the actor may not read. */
export async function dryRunLogin(context: Context, request: DryRunRequest): Promise<DryRunResult> {
  if (!mightBeAllowed(context.actor, "list", "login_rule")) requireMightBeAllowed(context.actor, "list", "oidc");
  return calculate(context, request).catch((error: unknown) => {
    throw error instanceof LimitError ? new ServiceError("too_large", error.message) : error;
  });
}

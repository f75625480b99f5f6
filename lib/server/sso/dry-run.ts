import { LimitError } from "@/lib/language/errors";
import { dryRun, readClaims } from "@/lib/oidc/dry-run";
import type { Identity } from "@/lib/oidc/identity";
import { reachOf, type Reached } from "@/lib/rbac/matrix/reach";
import { parseLoginRule } from "@/lib/resources/login-rule";
import { parseConnector, type Connector } from "@/lib/resources/oidc";
import { loadDirectory } from "@/lib/server/access/directory";
import { alwaysAllowed, mightBeAllowed, requireMightBeAllowed } from "@/lib/server/auth/permissions";
import type { Context } from "@/lib/server/context";
import { ServiceError } from "@/lib/server/errors";
import { allResources, getResource, listableKinds } from "@/lib/server/resources/queries";
import { allRoleNames } from "./connectors";
import { readDraft } from "./drafts";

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

async function calculate(context: Context, request: DryRunRequest): Promise<DryRunResult> {
  const { actor } = context;
  const read = readClaims(request.claims);
  if ("error" in read) throw new ServiceError("invalid", read.error);
  const listable = listableKinds(actor);
  const seesAll = (kind: string): boolean => ["list", "read"].every((verb) => alwaysAllowed(actor, verb, kind));

  const draft = request.rule && parseLoginRule(readDraft(request.rule.text, "login_rule").value);
  const saved = (listable.includes("login_rule") ? await allResources(context, "login_rule") : [])
    .filter(({ name }) => name !== request.rule?.replaces && name !== draft?.metadata.name)
    .map(({ value }) => parseLoginRule(value));
  const directory = seesAll("role") && request.connector ? await loadDirectory(context) : undefined;
  const roleNames = directory && (await allRoleNames(context.store));

  const setting = {
    connector: await connectorOf(context, request),
    loginRules: draft ? [...saved, draft] : saved,
    roleNames,
  };
  const identity = dryRun(setting, read.claims);
  if (!seesAll("login_rule")) identity.caveats.push("You may not read every login rule, so a real login may differ.");
  if (request.connector && !directory)
    identity.caveats.push("You may not read every role, so whether these exist was not checked.");
  if (!directory || identity.problems.length > 0) return { identity, fromToken: read.fromToken };

  const member = { name: identity.username!, roles: identity.roles, traits: identity.traits };
  const reach = reachOf(member, directory.roles, directory.places).map(({ resources, ...kind }) => ({
    ...kind,
    count: resources.length,
    resources: resources.slice(0, RESOURCES_SHOWN),
  }));
  if (directory.restricted.some((kind) => kind !== "user")) {
    identity.caveats.push("Only the resources that you may list are counted.");
  }
  return { identity, fromToken: read.fromToken, reach };
}

/** It calls no provider, and uses nothing that the actor may not read. */
export async function dryRunLogin(context: Context, request: DryRunRequest): Promise<DryRunResult> {
  if (!mightBeAllowed(context.actor, "list", "login_rule")) requireMightBeAllowed(context.actor, "list", "oidc");
  return calculate(context, request).catch((error: unknown) => {
    throw error instanceof LimitError ? new ServiceError("too_large", error.message) : error;
  });
}

import type { Command } from "commander";
import { CommandError, EXIT, usageError } from "@/lib/cli/exit";
import { report } from "@/lib/cli/output";
import { onTarget } from "@/lib/cli/target";
import { fetchResources } from "@/lib/client/resources";
import { lintConnector } from "@/lib/oidc/lint";
import { PRESETS, type Preset, type ProviderName } from "@/lib/oidc/providers";
import { CALLBACK_PATH } from "@/lib/oidc/redirects";
import { checkResource } from "@/lib/resources/check";
import { formatDiagnostic, isError, quote } from "@/lib/resources/diagnostic";
import { parseConnector, type ClaimMapping, type Connector } from "@/lib/resources/oidc";
import { parseRole } from "@/lib/resources/role";
import { toYaml } from "@/lib/resources/yaml-writer";
import { recallUrl } from "@/lib/server/console-url";
import { allResources } from "@/lib/server/resources/queries";
import { discover } from "@/lib/server/sso/protocol/discovery";
import { PROVIDER_TIMEOUT_MS } from "@/lib/server/sso/protocol/limits";
import { Refusal } from "@/lib/server/sso/protocol/trail";

type TextFlag =
  | "name"
  | "id"
  | "issuerUrl"
  | "display"
  | "prompt"
  | "acr"
  | "provider"
  | `google${"AccUri" | "Acc" | "Admin" | "Id"}`;

interface ConfigureFlags extends Partial<Record<TextFlag, string>> {
  preset?: ProviderName;
  claimsToRoles: string[];
  secret: string;
  redirectUrl?: string[];
  scope?: string[];
  googleLegacy?: boolean;
  ignoreMissingRoles?: boolean;
  offline?: boolean;
}

const GOOGLE_SUFFIX = ".apps.googleusercontent.com";

function toMapping(text: string): ClaimMapping {
  const [claim = "", value = "", ...roles] = text.split(",");
  if (roles.length === 0)
    throw usageError(`Too few elements separated with comma. Write claim,value,role, not ${quote(text)}`);
  return { claim, value, roles };
}

function clientId(
  { id, googleId, googleAcc, googleAccUri, googleAdmin }: ConfigureFlags,
  preset?: ProviderName,
): string {
  if (id && googleId) throw usageError("--id and --google-id exclude each other");
  const given = googleId ? googleId + GOOGLE_SUFFIX : id;
  if (!given) throw usageError("--id is required");
  if (preset !== "google") return given;
  if (!given.endsWith(GOOGLE_SUFFIX))
    throw usageError(`a Google client ID ends in ${GOOGLE_SUFFIX}; --google-id adds that`);
  if (!googleAcc && !googleAccUri)
    throw usageError("the google preset needs a service account: --google-acc-uri or --google-acc");
  if (!googleAdmin) throw usageError("the google preset needs --google-admin");
  return given;
}

function issuerUrl(given: string | undefined, preset: Preset | undefined): string {
  // Capitals in a preset's issuer are placeholders.
  const issuer = given ?? (preset && !/[A-Z]/.test(preset.issuer) ? preset.issuer : undefined);
  if (!issuer) throw usageError(`--issuer-url is required${preset ? `, such as ${preset.issuer}` : ""}`);
  if (!issuer.includes("://")) return `https://${issuer}`;
  if (!/^https?:\/\//.test(issuer)) throw usageError("--issuer-url must start with https://");
  return issuer;
}

function buildConnector(flags: ConfigureFlags, redirects: string[]): object {
  const chosen = flags.preset ?? (flags.googleAcc || flags.googleAccUri || flags.googleAdmin ? "google" : undefined);
  const preset: Preset | undefined = chosen && PRESETS[chosen];
  const name = flags.name ?? chosen;
  if (!name) throw usageError("--name is required, unless a preset gives one");
  const spec = {
    client_id: clientId(flags, chosen),
    client_secret: flags.secret,
    issuer_url: issuerUrl(flags.issuerUrl, preset),
    redirect_url: redirects.length === 1 ? redirects[0] : redirects,
    claims_to_roles: flags.claimsToRoles.map(toMapping),
    display: flags.display ?? (chosen === "generic" ? undefined : preset?.title),
    prompt: flags.prompt ?? preset?.spec.prompt,
    provider: flags.provider ?? preset?.spec.provider,
    // As tctl's, the okta preset adds no scope of its own.
    scope: flags.scope ?? (chosen === "okta" ? undefined : preset?.spec.scope),
    pkce_mode: preset?.spec.pkce_mode,
    acr_values: flags.acr,
    google_service_account_uri: flags.googleAccUri,
    google_service_account: flags.googleAcc,
    google_admin_email: flags.googleAdmin,
  };
  return { kind: "oidc", version: flags.googleLegacy ? "v2" : "v3", metadata: { name }, spec };
}

/** As in tctl, a template such as `$1` counts as missing. */
function checkRoles({ spec }: Connector, known: string[], lenient: boolean | undefined): void {
  const missing = [...new Set(spec.claims_to_roles.flatMap(({ roles }) => roles))].filter(
    (role) => !known.includes(role),
  );
  if (missing.length === 0) return;
  const message = `claims-to-roles references non-existing role: ${missing.map(quote).join(", ")}`;
  if (!lenient) throw new CommandError(`${message}; add --ignore-missing-roles if that is meant`, EXIT.failed);
  report(`warning: ${message}`);
}

async function checkIssuer(issuer: string): Promise<void> {
  await discover({ issuer, timeoutMs: PROVIDER_TIMEOUT_MS }).catch((error: unknown) => {
    if (!(error instanceof Refusal)) throw error;
    const failure = `Failed to load .well-known/openid-configuration for issuer URL ${JSON.stringify(issuer)}`;
    throw new CommandError(
      `${failure}: ${error.problem.cause}\n${error.problem.fix} --offline skips this check.`,
      EXIT.failed,
    );
  });
}

export async function configure(flags: ConfigureFlags, command: Command): Promise<void> {
  const { roles, origin } = await onTarget<{ roles: object[]; origin: string }>(command, {
    local: async (context) => ({
      roles: (await allResources(context, "role")).map(({ value }) => value),
      origin: await recallUrl(context.store.dataDir),
    }),
    remote: async (client) => ({ roles: await fetchResources(client, { kind: "role" }), origin: client.origin }),
  });
  const value = buildConnector(flags, flags.redirectUrl ?? [origin + CALLBACK_PATH]);
  const errors = checkResource(value).filter(isError);
  if (errors.length > 0) throw usageError(errors.map(({ message }) => message).join("\n"));

  const connector = parseConnector(value);
  checkRoles(
    connector,
    roles.map((role) => parseRole(role).metadata.name),
    flags.ignoreMissingRoles,
  );
  if (!flags.offline) await checkIssuer(connector.spec.issuer_url!);
  for (const finding of lintConnector(connector)) report(formatDiagnostic(finding));
  process.stdout.write(toYaml(value));
}

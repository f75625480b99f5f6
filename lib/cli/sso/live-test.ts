import { setTimeout as sleep } from "node:timers/promises";
import type { Command } from "commander";
import { CommandError, EXIT } from "@/lib/cli/exit";
import { print, printable, report } from "@/lib/cli/output";
import { readFileOf } from "@/lib/cli/roles/files";
import { onTarget } from "@/lib/cli/target";
import type { ApiClient } from "@/lib/client/api-client";
import { isLoopback, portOf } from "@/lib/common/urls";
import { lintConnector } from "@/lib/oidc/lint";
import { CALLBACK_PATH } from "@/lib/oidc/redirects";
import { firstFailure, type LoginReport } from "@/lib/oidc/stages";
import { formatDiagnostic } from "@/lib/resources/diagnostic";
import { parseConnector, type Connector } from "@/lib/resources/oidc";
import { toYaml } from "@/lib/resources/yaml-writer";
import { recallUrl } from "@/lib/server/console-url";
import type { Context } from "@/lib/server/context";
import { openTicket, publishKeys, takeCallback, type Endpoint } from "@/lib/server/sso/endpoints";
import { readTest, startTest, type StartedTest } from "@/lib/server/sso/live-test";
import { JWKS_PATH, TICKET_PATH } from "@/lib/server/sso/paths";
import { sendToBrowser } from "./browser";
import { formatStage, formatSteps } from "./format";
import { listenForBrowser, type Listener } from "./listener";

const POLL_MS = 300;
const RULE = "-".repeat(80);
const ENDPOINTS = new Map<string, Endpoint>([
  [TICKET_PATH, openTicket],
  [CALLBACK_PATH, takeCallback],
  [JWKS_PATH, publishKeys],
]);

interface TestFlags {
  browser?: "none";
  mfa?: boolean;
  user?: string;
  timeout?: number;
  debug?: boolean;
  json?: boolean;
}

async function follow(
  { report: first, visit }: StartedTest,
  read: (id: string) => Promise<LoginReport>,
  flags: TestFlags,
): Promise<LoginReport> {
  if (!visit) return first;
  report(`The provider must allow the redirect URL ${printable(visit.redirectUri)}`);
  sendToBrowser(visit.url, flags.browser);
  for (;;) {
    await sleep(POLL_MS);
    const latest = await read(visit.id);
    if (latest.state !== "waiting") return latest;
  }
}

/** Where a redirect URL is on this machine and nothing listens there, the command takes the answer by itself. */
async function findCallback({ store }: Context, { spec }: Connector): Promise<{ origin: string; listener?: Listener }> {
  const remembered = await recallUrl(store.dataDir);
  const local = spec.redirect_url
    .flatMap((text) => URL.parse(text) ?? [])
    .filter(
      ({ protocol, hostname, pathname }) => protocol === "http:" && isLoopback(hostname) && pathname === CALLBACK_PATH,
    );
  const url = local.find(({ origin }) => origin === remembered) ?? local[0];
  if (!url) return { origin: remembered };
  const site = { store, origin: url.origin, secure: false, visitor: {} };
  const answer = async (request: Request): Promise<Response> =>
    ENDPOINTS.get(new URL(request.url).pathname)?.(site, request) ?? new Response(null, { status: 404 });
  const host = url.hostname === "localhost" ? "127.0.0.1" : url.hostname;
  return {
    origin: url.origin,
    listener: await listenForBrowser({ host, port: portOf(url) }, answer).catch(() => undefined),
  };
}

async function testLocally(
  context: Context,
  connector: Connector,
  text: string,
  flags: TestFlags,
): Promise<LoginReport> {
  const { origin, listener } = await findCallback(context, connector);
  try {
    const started = await startTest(context, {
      text,
      origin,
      mfa: flags.mfa,
      username: flags.user,
      timeoutMs: flags.timeout,
    });
    if (started.visit && !listener)
      report(`The console of this store must be running at ${origin}, to take the provider's answer.`);
    return await follow(started, (id) => readTest(context, id), flags);
  } finally {
    await listener?.close();
  }
}

async function testRemotely(client: ApiClient, text: string, flags: TestFlags): Promise<LoginReport> {
  const json = { connector: text, mfa: flags.mfa, username: flags.user, timeout_ms: flags.timeout };
  const started = (await (await client.request("POST", "/sso/tests", { json })).json()) as StartedTest;
  return follow(
    started,
    async (id) => (await client.request("GET", `/sso/tests/${encodeURIComponent(id)}`)).json(),
    flags,
  );
}

/** The stages, and then the verdict and sections of `tctl sso test`. */
function formatReport(result: LoginReport, { spec }: Connector, debug: boolean | undefined): string {
  const { stages, notes, identity } = result;
  const failure = firstFailure(result);
  const warnings = identity?.mappings.flatMap((mapping) => mapping.notes) ?? [];
  const unmapped = identity?.roles.length === 0 && identity.problems.length > 0 ? ["No roles mapped for the user"] : [];
  const sections = identity && {
    "Authentication details": toYaml({ roles: identity.roles, traits: identity.traits, username: identity.username }),
    "[OIDC] Claims": JSON.stringify(identity.claims, null, 4),
    "[OIDC] Claims to roles": toYaml(spec.claims_to_roles),
    "[OIDC] Claims to roles warnings": [...unmapped, ...warnings].map(printable).join("\n"),
    "[OIDC] Calculation": debug ? formatSteps(identity).join("\n") : "",
  };
  return [
    ...stages.map(formatStage),
    ...[...new Set([...notes, ...(identity?.caveats ?? [])])].map((note) => `Note: ${printable(note)}`),
    "",
    failure
      ? `Failure!\nLogin error: ${printable(failure.cause)}`
      : `Success! Logged in as: ${printable(identity?.username ?? "")}`,
    ...Object.entries(sections ?? {}).flatMap(([title, text]) => (text ? [RULE, `${title}:`, text.trimEnd()] : [])),
    ...(identity && !debug ? [RULE, "For more details repeat the command with --debug flag."] : []),
  ].join("\n");
}

export async function testConnector(file: string, flags: TestFlags, command: Command): Promise<void> {
  const [source, ...others] = await readFileOf(file, ["oidc"], "connector");
  if (!source || others.length > 0) throw new CommandError("one connector can be tested at a time", EXIT.usage);
  const connector = parseConnector(source.value);
  for (const finding of lintConnector(connector)) {
    report(formatDiagnostic({ ...finding, file: source.file, ...source.locate(finding.path!) }));
  }
  const result = await onTarget(command, {
    local: (context) => testLocally(context, connector, source.text, flags),
    remote: (client) => testRemotely(client, source.text, flags),
  });
  print(flags.json ? JSON.stringify(result) : formatReport(result, connector, flags.debug));
  if (result.state !== "passed") throw new CommandError("SSO flow failed.", EXIT.failed);
}

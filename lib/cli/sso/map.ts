import { CommandError, EXIT } from "@/lib/cli/exit";
import { readInput } from "@/lib/cli/input";
import { print, report } from "@/lib/cli/output";
import { checkOneStdin, readFileOf } from "@/lib/cli/roles/files";
import { lastOfEach } from "@/lib/common/lists";
import { LimitError } from "@/lib/language/errors";
import { dryRun, readClaims } from "@/lib/oidc/dry-run";
import { warningsOf } from "@/lib/oidc/identity";
import { lintConnector } from "@/lib/oidc/lint";
import type { Claims } from "@/lib/oidc/traits";
import { toPlace } from "@/lib/rbac/matrix/directory";
import { INVENTORY_KINDS } from "@/lib/rbac/matrix/inventory";
import { reachOf } from "@/lib/rbac/matrix/reach";
import { formatDiagnostic } from "@/lib/resources/diagnostic";
import { parseLoginRule } from "@/lib/resources/login-rule";
import { parseConnector } from "@/lib/resources/oidc";
import type { ReadResource } from "@/lib/resources/read";
import { decodeText } from "@/lib/resources/text";
import { formatOutcome, formatSteps } from "./format";

interface MapFlags {
  claims: string;
  loginRules?: string;
  roles?: string;
  resources?: string;
  json?: boolean;
}

async function readClaimsFile(path: string): Promise<Claims> {
  const { name, bytes } = await readInput(path);
  const { text, problem } = decodeText(bytes);
  const read = problem ? { error: `${problem.message}; ${problem.hint}` } : readClaims(text);
  if ("error" in read) throw new CommandError(`${name}: ${read.error}`, EXIT.usage);
  if (read.fromToken) report("note: the token's signature and times are not checked");
  return read.claims;
}

/** Of two with one name, the later counts. */
async function readAll(file: string, flags: MapFlags): Promise<ReadResource[]> {
  checkOneStdin([file, flags.claims, flags.loginRules, flags.roles, flags.resources]);
  const all = [
    ...(await readFileOf(file, ["oidc", "login_rule", "role", ...INVENTORY_KINDS], "connector")),
    ...(flags.loginRules ? await readFileOf(flags.loginRules, ["login_rule"], "login rules") : []),
    ...(flags.roles ? await readFileOf(flags.roles, ["role"], "roles") : []),
    ...(flags.resources ? await readFileOf(flags.resources, INVENTORY_KINDS, "resources") : []),
  ];
  return lastOfEach(all, ({ kind, name }) => `${kind}/${name}`);
}

async function map(file: string, flags: MapFlags): Promise<void> {
  const all = await readAll(file, flags);
  const ofKind = (wanted: string): ReadResource[] => all.filter(({ kind }) => kind === wanted);
  const [source, ...others] = ofKind("oidc");
  if (!source || others.length > 0) throw new CommandError(`${file} must hold exactly one connector`, EXIT.usage);
  const roles = ofKind("role");
  if (flags.resources && roles.length === 0) throw new CommandError("--resources needs --roles", EXIT.usage);

  const connector = parseConnector(source.value);
  const roleNames = roles.length > 0 ? roles.map(({ name }) => name) : undefined;
  const loginRules = ofKind("login_rule").map(({ value }) => parseLoginRule(value));
  const identity = dryRun({ connector, loginRules, roleNames }, await readClaimsFile(flags.claims));
  for (const finding of lintConnector(connector, roleNames)) {
    report(formatDiagnostic({ ...finding, file: source.file, ...source.locate(finding.path!) }));
  }

  const { username, traits, problems } = identity;
  const places = INVENTORY_KINDS.flatMap((kind) => ofKind(kind).map(({ name, value }) => toPlace(kind, name, value)));
  const member = { name: username ?? "", roles: identity.roles, traits };
  const reach =
    roleNames && places.length > 0 && problems.length === 0
      ? reachOf(
          member,
          roles.map(({ value }) => value),
          places,
        )
      : undefined;
  if (flags.json)
    print(JSON.stringify({ username, roles: identity.roles, traits, warnings: warningsOf(identity), reach }));
  else print([...formatSteps(identity), ...formatOutcome(identity, reach)].join("\n"));
  if (problems.length > 0) throw new CommandError("", EXIT.failed);
}

/** Exits with 1 if the login would be refused. */
export function mapClaims(file: string, flags: MapFlags): Promise<void> {
  return map(file, flags).catch((error: unknown) => {
    throw error instanceof LimitError ? new CommandError(error.message, EXIT.usage) : error;
  });
}

/** A real login with a connector that need not be saved. It creates no account and no session. */
import { decodeJson } from "@/lib/common/json";
import { usernameIn } from "@/lib/oidc/claim-checks";
import { asMfaClient } from "@/lib/oidc/mfa";
import { groupLookUpNote } from "@/lib/oidc/providers";
import { CALLBACK_PATH, chooseRedirectUrl, returnsTo } from "@/lib/oidc/redirects";
import { firstFailure, STAGE_NAMES, type LoginReport } from "@/lib/oidc/stages";
import type { Claims } from "@/lib/oidc/traits";
import { quote } from "@/lib/resources/diagnostic";
import { valueAt } from "@/lib/resources/edits";
import { parseConnector, type Connector } from "@/lib/resources/oidc";
import { recordEvents } from "@/lib/server/audit/append";
import { EVENTS } from "@/lib/server/audit/event-types";
import { requirePermission } from "@/lib/server/auth/permissions";
import type { Visitor } from "@/lib/server/auth/sessions";
import type { Context } from "@/lib/server/context";
import { ServiceError } from "@/lib/server/errors";
import { requireMightWrite } from "@/lib/server/resources/plan";
import { withSecrets } from "@/lib/server/resources/secret-fields";
import { loadOne, type ResourceDocument } from "@/lib/server/resources/stored";
import { storable } from "@/lib/server/store/bulk";
import type { Store, Transaction } from "@/lib/server/store/store";
import { CLIENT_SECRET, MFA_SECRET, requireMaySendSecret } from "./connector-kind";
import { loadSetting } from "./connectors";
import { readDraft } from "./drafts";
import { loginEvent, recordFailure } from "./events";
import { ticketUrl } from "./paths";
import { LOGIN_MS, PROVIDER_TIMEOUT_MS } from "./protocol/limits";
import { depart, judgeClaims, obtainClaims } from "./protocol/login";
import { ignoreRefusal, Trail } from "./protocol/trail";
import { rememberLogin, type PendingLogin, type TestPurpose } from "./requests";
import { currentSigningKey } from "./signing-keys";
import { objectionToName } from "./temporary-accounts";

export interface TestRequest {
  /** The connector's YAML or JSON. A blank secret stands for that of the saved connector of the same name. */
  text: string;
  /** The console that will take the provider's answer. */
  origin: string;
  /** Test the MFA client in place of the login client. */
  mfa?: boolean;
  /** Sent as a hint. With `mfa`, the person who must come back. */
  username?: string;
  timeoutMs?: number;
}

/** A test that has failed before any browser was needed has only its report. */
export interface StartedTest {
  report: LoginReport;
  visit?: { id: string; url: string; redirectUri: string };
}

/** Testing makes the server call the issuer, so it takes the right to save that same connector. */
async function authorisedDraft(
  { store, actor }: Context,
  document: ResourceDocument,
  mfa: boolean,
): Promise<Connector> {
  const stored = await loadOne(store, "oidc", document.name);
  if (stored) requirePermission(actor, "update", "oidc", { resource: stored.value });
  requirePermission(actor, stored ? "update" : "create", "oidc", { resource: document.value });
  const draft = parseConnector(document.value);
  if (mfa && !draft.spec.mfa) throw new ServiceError("invalid", "this connector has no mfa client to test");

  const field = mfa ? MFA_SECRET : CLIENT_SECRET;
  const borrows = stored && !valueAt(document.value, field);
  if (borrows) requireMaySendSecret(actor, stored, draft);
  const complete = borrows
    ? parseConnector(await withSecrets(store, { secretFields: () => [field] }, document))
    : draft;
  return mfa ? asMfaClient(complete) : complete;
}

function redirectFor({ spec }: Connector, origin: string, trail: Trail): string {
  const here = spec.redirect_url.filter((url) => returnsTo(url, origin));
  if (here.length > 0) return chooseRedirectUrl(here, origin);
  trail.note(
    `No redirect_url leads to this console, so the test uses ${origin}${CALLBACK_PATH}. The provider must allow that URL too.`,
  );
  return origin + CALLBACK_PATH;
}

async function recordTest(
  tx: Transaction,
  name: string,
  report: LoginReport,
  visitor: Visitor,
  testedBy: string,
): Promise<void> {
  const failure = firstFailure(report);
  const event = {
    ...loginEvent(failure ? EVENTS.ssoTestFailed : EVENTS.ssoTestPassed, name, report),
    tested_by: testedBy,
  };
  if (failure) return recordFailure(tx, visitor, event, failure);
  await recordEvents(tx, { name: report.identity?.username ?? "", address: visitor.address }, [
    { ...event, success: true },
  ]);
}

export async function startTest(context: Context, request: TestRequest): Promise<StartedTest> {
  const { store, actor } = context;
  const { origin, mfa = false, username, timeoutMs = PROVIDER_TIMEOUT_MS } = request;
  requireMightWrite(actor, "oidc");
  const draft = await authorisedDraft(context, readDraft(request.text, "oidc"), mfa);

  const trail = new Trail();
  const lookUp = groupLookUpNote(draft.spec);
  if (lookUp && !mfa) trail.note(lookUp);
  if (mfa && !draft.spec.mfa?.enabled) trail.note("Teleport leaves the MFA client unused until it has enabled: true.");
  const redirectUri = redirectFor(draft, origin, trail);
  const options = { redirectUri, timeoutMs, loginHint: username, signingKey: () => currentSigningKey(store) };
  const departure = await depart(draft.spec, options, trail).catch(ignoreRefusal);
  const { report } = trail;
  if (!departure) {
    await store.write((tx) => recordTest(tx, draft.metadata.name, report, actor, actor.name));
    return { report };
  }
  const purpose: TestPurpose = { type: "test", draft, mfa: mfa ? { username } : undefined };
  const { id, ticket } = await rememberLogin(
    store,
    { ...departure, purpose, timeoutMs, report },
    { testedBy: actor.name },
  );
  return { report, visit: { id, url: ticketUrl(ticket, redirectUri, origin), redirectUri } };
}

/** A second factor proves who someone is, and gives no roles. */
function judgeSecondFactor({ draft, mfa }: TestPurpose, claims: Claims, trail: Trail): void {
  judgeClaims({ connector: { ...draft, spec: { ...draft.spec, claims_to_roles: [] } }, loginRules: [] }, claims, trail);
  trail.identity = { ...trail.identity!, problems: [], caveats: [] };
  const name = usernameIn(draft.spec, claims, draft.metadata.name);
  if (typeof name !== "string") return trail.record("roles", name);
  if (!mfa?.username || mfa.username === name)
    return trail.skip("roles", `An MFA check maps no roles. It confirms ${quote(name)}`);
  trail.record("roles", {
    cause: `the MFA check came back for ${quote(name)}, not ${quote(mfa.username)}`,
    fix: "Sign in as the same person, and have both clients send the same user name claim.",
  });
}

async function judgeLogin(store: Store, { draft }: TestPurpose, claims: Claims, trail: Trail): Promise<void> {
  judgeClaims(await loadSetting(store, draft), claims, trail);
  const name = trail.identity?.username;
  // It is no failure: the connector may be meant for a cluster, where the name is free.
  const objection = name && (await objectionToName(store, name));
  if (objection) trail.note(`Signing in to this console would be refused: ${objection.cause}.`);
}

export async function finishTest(
  store: Store,
  login: PendingLogin & { id: string; purpose: TestPurpose },
  answer: URLSearchParams,
  visitor: Visitor,
): Promise<LoginReport> {
  const { id, purpose } = login;
  const trail = new Trail(login.report);
  const claims = await obtainClaims(purpose.draft.spec, login, answer, trail).catch(ignoreRefusal);
  if (claims && purpose.mfa) judgeSecondFactor(purpose, claims, trail);
  else if (claims) await judgeLogin(store, purpose, claims, trail);

  const { report } = trail;
  await store.write(async (tx) => {
    const data = { report: JSON.stringify(report), expiresAt: new Date(Date.now() + LOGIN_MS) };
    const [row] = await tx.db.ssoRequest.updateManyAndReturn({ where: { id }, data });
    await recordTest(tx, purpose.draft.metadata.name, report, visitor, row?.testedBy ?? "");
  });
  return report;
}

/** Only for whoever started the test. */
export async function readTest({ store, actor }: Context, id: string): Promise<LoginReport> {
  requireMightWrite(actor, "oidc");
  const row = await store.db.ssoRequest.findFirst({ where: { id: storable(id), testedBy: actor.name } });
  if (!row?.report) throw new ServiceError("not_found", "this test has expired, or is someone else's");
  const report = decodeJson(row.report) as LoginReport;
  if (report.state !== "waiting" || row.expiresAt > new Date()) return report;
  const trail = new Trail(report);
  trail.record(STAGE_NAMES[report.stages.length]!, {
    cause: "the provider did not send the browser back within 10 minutes",
    fix: "If it showed an error of its own, it does not know client_id or does not allow the redirect URL.",
  });
  return trail.report;
}

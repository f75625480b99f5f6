/** Signing in through a saved connector, in the browser or for the command line. */
import type { Problem } from "@/lib/oidc/problem";
import { chooseRedirectUrl } from "@/lib/oidc/redirects";
import { firstFailure, type LoginReport } from "@/lib/oidc/stages";
import type { Connector } from "@/lib/resources/oidc";
import { EVENTS } from "@/lib/server/audit/event-types";
import type { IssuedCredential } from "@/lib/server/auth/credentials";
import { SESSION_MS, startSession, type Visitor } from "@/lib/server/auth/sessions";
import { isServiceError } from "@/lib/server/errors";
import { loadOne } from "@/lib/server/resources/stored";
import type { Store, Transaction } from "@/lib/server/store/store";
import { checkClientRedirect } from "./client-redirect";
import { chooseConnector, loadConnector, loadSetting } from "./connectors";
import { loginEvent, recordFailure } from "./events";
import { ticketUrl } from "./paths";
import { depart, judgeClaims, obtainClaims } from "./protocol/login";
import { PROVIDER_TIMEOUT_MS } from "./protocol/limits";
import { Refusal, Trail } from "./protocol/trail";
import { rememberLogin, type PendingLogin, type SignInPurpose } from "./requests";
import { currentSigningKey } from "./signing-keys";
import { admitAccount } from "./temporary-accounts";

export interface Start {
  /** Without one, it is chosen by `loginHint` or by default. */
  connector?: string;
  loginHint?: string;
  /** The console's, as the visitor reaches it. */
  origin: string;
  visitor: Visitor;
}

export type SignedIn = { user: string; roles: string[]; credential: IssuedCredential };

/** A service's refusal, such as a lock or a lost key, ends a login as a stage's does. */
export function problemIn(error: unknown): Problem {
  if (error instanceof Refusal) return error.problem;
  if (isServiceError(error)) return { cause: error.message, fix: "Ask an administrator of this console." };
  throw error;
}

export async function logFailedSignIn(
  store: Store,
  visitor: Visitor,
  error: unknown,
  connector?: string,
  report?: LoginReport,
): Promise<never> {
  const problem = problemIn(error);
  await store.write((tx) => recordFailure(tx, visitor, loginEvent(EVENTS.ssoSignInFailed, connector, report), problem));
  throw error;
}

async function begin(
  store: Store,
  { connector: named, loginHint, origin, visitor }: Start,
  purposeOf: (connector: Connector, saved: { connector: string; revision: string }) => SignInPurpose,
): Promise<PendingLogin> {
  const name = named ?? (await chooseConnector(store, loginHint));
  try {
    const { connector, revision } = await loadConnector(store, name);
    const purpose = purposeOf(connector, { connector: name, revision });
    const [trail, timeoutMs] = [new Trail(), PROVIDER_TIMEOUT_MS];
    const redirectUri = chooseRedirectUrl(connector.spec.redirect_url, origin);
    const options = { redirectUri, timeoutMs, loginHint, signingKey: () => currentSigningKey(store) };
    return { ...(await depart(connector.spec, options, trail)), purpose, timeoutMs, report: trail.report };
  } catch (error) {
    return logFailedSignIn(store, visitor, error, name);
  }
}

/** Returns the provider's URL. `next` must be one of the console's own paths. */
export async function beginBrowserSignIn(
  store: Store,
  start: Start & { browser: string; next: string },
): Promise<string> {
  const login = await begin(store, start, (_, saved) => ({ type: "browser", next: start.next, ...saved }));
  await rememberLogin(store, login, { browser: start.browser });
  return login.url;
}

/** Returns the link for a browser to open. */
export async function beginCommandLineSignIn(
  store: Store,
  { returnTo, ttlMs = SESSION_MS, ...start }: Start & { returnTo: string; ttlMs?: number },
): Promise<string> {
  const login = await begin(store, start, ({ spec }, saved) => {
    checkClientRedirect(returnTo, spec);
    return { type: "command-line", returnTo, ttlMs, ...saved };
  });
  return ticketUrl((await rememberLogin(store, login, {})).ticket, login.expectation.redirectUri, start.origin);
}

function requireUnchanged(revision: string | undefined, purpose: SignInPurpose): void {
  if (revision !== purpose.revision) throw new Refusal("the connector was changed during this login", "Start again.");
}

async function admit(
  tx: Transaction,
  purpose: SignInPurpose,
  report: LoginReport,
  visitor: Visitor,
): Promise<SignedIn> {
  requireUnchanged((await loadOne(tx, "oidc", purpose.connector))?.revision, purpose);
  const { username, roles, traits, claims } = report.identity!;
  const terms =
    purpose.type === "browser"
      ? { kind: "session" as const, ttlMs: SESSION_MS }
      : { kind: "token" as const, ttlMs: purpose.ttlMs, label: "gatehouse login" };
  const vouched = {
    name: username!,
    roles,
    traits,
    connector: purpose.connector,
    subject: JSON.stringify([claims.iss, claims.sub]),
  };
  const account = await admitAccount(tx, vouched, terms.ttlMs);
  const event = loginEvent(EVENTS.ssoSignedIn, purpose.connector, report);
  return { user: account.name, roles, credential: await startSession(tx, account, visitor, event, terms) };
}

/** Throws a `Refusal` or a `ServiceError`, which the audit log has by then. A refused login leaves no account. */
export async function finishSignIn(
  store: Store,
  login: PendingLogin & { purpose: SignInPurpose },
  answer: URLSearchParams,
  visitor: Visitor,
): Promise<SignedIn> {
  const { purpose } = login;
  const trail = new Trail(login.report);
  try {
    const { connector, revision } = await loadConnector(store, purpose.connector);
    // Otherwise a new secret could be sent to the old provider.
    requireUnchanged(revision, purpose);
    const claims = await obtainClaims(connector.spec, login, answer, trail);
    judgeClaims(await loadSetting(store, connector), claims, trail);
    const { report } = trail;
    if (report.state !== "passed") {
      const { cause, fix } = firstFailure(report)!;
      throw new Refusal(cause, fix);
    }
    return await store.write((tx) => admit(tx, purpose, report, visitor));
  } catch (error) {
    return logFailedSignIn(store, visitor, error, purpose.connector, trail.report);
  }
}

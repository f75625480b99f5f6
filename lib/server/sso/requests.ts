/** Logins that are under way. They are rows, so any replica can take the provider's answer. */
import { randomUUID } from "node:crypto";
import { decodeJson } from "@/lib/common/json";
import type { LoginReport } from "@/lib/oidc/stages";
import type { Connector } from "@/lib/resources/oidc";
import { digest, newSecret } from "@/lib/server/auth/secrets";
import { seal, unseal } from "@/lib/server/secrets/seal";
import type { Row, Store } from "@/lib/server/store/store";
import { LOGIN_MS } from "./protocol/limits";
import type { Departure } from "./protocol/login";
import { Refusal } from "./protocol/trail";

const LABEL = "this login";

/** The connector as it was when the login began. */
interface Saved {
  connector: string;
  revision: string;
}

export type SignInPurpose =
  ({ type: "browser"; next: string } & Saved) | ({ type: "command-line"; returnTo: string; ttlMs: number } & Saved);

export interface TestPurpose {
  type: "test";
  /** With its secret, and as the client under test sees it. */
  draft: Connector;
  /** For the MFA client: who must come back, if anyone in particular. */
  mfa?: { username?: string };
}

export interface PendingLogin extends Departure {
  purpose: SignInPurpose | TestPurpose;
  timeoutMs: number;
  report: LoginReport;
}

/** With `browser`, the login belongs to that cookie. Without, it goes to the first browser that opens the ticket. */
export async function rememberLogin(
  store: Store,
  login: PendingLogin,
  { browser, testedBy }: { browser?: string; testedBy?: string },
): Promise<{ id: string; ticket: string }> {
  const [id, ticket] = [randomUUID(), newSecret()];
  const data = {
    id,
    stateHash: digest(login.expectation.state),
    ...(browser ? { browserHash: digest(browser) } : { ticketHash: digest(ticket) }),
    ...(testedBy !== undefined && { testedBy, report: JSON.stringify(login.report) }),
    sealed: await seal(store, LABEL, JSON.stringify(login)),
    expiresAt: new Date(Date.now() + LOGIN_MS),
  };
  await store.write(async ({ db }) => {
    await db.ssoRequest.deleteMany({ where: { expiresAt: { lte: new Date() } } });
    await db.ssoRequest.create({ data });
  });
  return { id, ticket };
}

function isOpen(row: Row.SsoRequest | null): row is Row.SsoRequest & { sealed: string } {
  return row?.sealed != null && row.expiresAt > new Date();
}

async function detailsOf(store: Store, sealed: string): Promise<PendingLogin> {
  return decodeJson(await unseal(store, LABEL, sealed)) as PendingLogin;
}

/** Gives the login to this browser, and returns where to send it. No other browser can have it afterwards. */
export async function redeemTicket(store: Store, ticket: string, browser: string): Promise<string> {
  const row = await store.db.ssoRequest.findUnique({ where: { ticketHash: digest(ticket) } });
  const browserHash = digest(browser);
  if (isOpen(row)) {
    const where = { id: row.id, OR: [{ browserHash: null }, { browserHash }] };
    const { count } = await store.write(({ db }) => db.ssoRequest.updateMany({ where, data: { browserHash } }));
    if (count === 1) return (await detailsOf(store, row.sealed)).url;
  }
  throw new Refusal("this link has expired, or was opened in another browser", "Start again to get a new one.");
}

/** The login that an answer belongs to. Each is handed out once, and only to the browser that began it. */
export async function claimLogin(
  store: Store,
  state: string | null,
  browser: string | undefined,
): Promise<PendingLogin & { id: string }> {
  if (!state)
    throw new Refusal(
      "Invalid parameters received from OIDC provider: missing state query param",
      "Start again from the sign-in page.",
    );
  const unknown = new Refusal(
    "Failed to get OIDC Auth Request: this login was used already, has expired or is unknown",
    "Start again. A login works once, within 10 minutes.",
  );
  const row = await store.db.ssoRequest.findUnique({ where: { stateHash: digest(state) } });
  if (!isOpen(row)) throw unknown;
  if (!browser || row.browserHash !== digest(browser)) {
    const fix =
      "Start again in this browser, with cookies allowed, and at the same host name as in the connector's redirect_url.";
    throw new Refusal("this login was started in another browser, or at another address", fix);
  }
  const where = { id: row.id, sealed: { not: null } };
  const { count } = await store.write(({ db }) => db.ssoRequest.updateMany({ where, data: { sealed: null } }));
  if (count !== 1) throw unknown;
  return { ...(await detailsOf(store, row.sealed)), id: row.id };
}

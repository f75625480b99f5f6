/** Whose allowance a request to the console is counted against. */
import type { IncomingMessage, ServerResponse } from "node:http";
import { digest } from "@/lib/server/auth/secrets";
import type { Reader } from "@/lib/server/store/store";
import { bearerToken, sessionCookieName } from "@/lib/server/web/identity";
import { networkOf } from "./client-address";
import { verifiedCertificate } from "./client-certificate";
import { DEFAULT_RATES, RateLimit, strangersLimit } from "./rate-limit";
import { ADDRESS_HEADER } from "./request-headers";

/** In requests a second. */
export interface RateOptions {
  rateLimit?: number;
  anonymousRateLimit?: number;
}

function secretOf({ headers: { authorization = "", cookie = "" } }: IncomingMessage): string | undefined {
  const prefix = `${sessionCookieName()}=`;
  const session = cookie.split(/; */).findLast((each) => each.startsWith(prefix));
  return bearerToken({ get: () => authorization }) ?? session?.slice(prefix.length);
}

function wasIssued({ db }: Reader, hash: string): Promise<boolean> {
  // While the store is away, the route is the one to say so.
  return db.credential.findUnique({ where: { hash }, select: { id: true } }).then(Boolean, () => false);
}

/**
 * Each token, session and certificate has an allowance of its own, so it does not matter who shares its address. A
 * made-up token earns none, or a flood would only have to change it. The function that this returns comes after
 * `protect`, and gives false if it has refused the request.
 */
export function admission(
  store: Reader,
  { rateLimit = DEFAULT_RATES.credential, anonymousRateLimit }: RateOptions,
): (request: IncomingMessage, response: ServerResponse) => Promise<boolean> {
  const holders = new RateLimit(rateLimit, "--rate-limit");
  const strangers = strangersLimit(anonymousRateLimit);

  return async (request, response) => {
    const secret = secretOf(request);
    const hash = secret && digest(secret);
    if (hash && (holders.remembers(hash) || (await wasIssued(store, hash)))) return holders.admit(hash, response);
    const certificate = hash ? undefined : verifiedCertificate(request);
    if (certificate) return holders.admit(certificate.fingerprint, response);
    // Programs that keep trying a revoked token do not use up the sign-in page of the people at their address.
    const kind = request.headers.authorization === undefined ? "visitor" : "program";
    return strangers.admit(`${kind} ${networkOf(String(request.headers[ADDRESS_HEADER]))}`, response);
  };
}

/**
 * What every request passes before Next sees it. It is not a Next proxy, because that would hold each request's body
 * in memory and cut it off at a limit, and uploads must stream.
 */
import { randomBytes } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";
import { clientAddress } from "./client-address";
import { passOnCertificate } from "./client-certificate";
import { ADDRESS_HEADER, NONCE_HEADER, PATH_HEADER } from "./request-headers";

export interface Protection {
  publicUrl?: string;
  secure: boolean;
  /** Believe the last address in `X-Forwarded-For`. */
  trustProxy?: boolean;
  dev?: boolean;
}

const FIXED_HEADERS = {
  "X-Content-Type-Options": "nosniff",
  "X-Frame-Options": "DENY",
  // Links carry secrets. With `no-referrer`, though, browsers would send forms with `Origin: null`.
  "Referrer-Policy": "same-origin",
  "Cross-Origin-Resource-Policy": "same-origin",
  "Permissions-Policy": "camera=(), microphone=(), geolocation=(), payment=(), usb=()",
};

function contentSecurityPolicy(nonce: string, dev: boolean | undefined): string {
  return [
    "default-src 'self'",
    `script-src 'self' 'nonce-${nonce}' 'strict-dynamic'${dev ? " 'unsafe-eval'" : ""}`,
    `style-src 'self' ${dev ? "'unsafe-inline'" : `'nonce-${nonce}'`}`,
    // React renders `style` props as attributes, which cannot carry a nonce.
    "style-src-attr 'unsafe-inline'",
    "img-src 'self' data:",
    "worker-src 'self'",
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
  ].join("; ");
}

function isOwnOrigin(origin: string, host: string | undefined, { publicUrl, secure }: Protection): boolean {
  return origin === publicUrl || origin === `https://${host}` || (!secure && origin === `http://${host}`);
}

/** Browsers say where a request comes from, and pages cannot make them lie. Other clients carry nobody's cookie. */
function isForged({ method, headers }: IncomingMessage, protection: Protection): boolean {
  if (method === "GET" || method === "HEAD" || method === "OPTIONS") return false;
  if (headers.origin !== undefined) return !isOwnOrigin(headers.origin, headers.host, protection);
  return !["same-origin", "none", undefined].includes(headers["sec-fetch-site"]);
}

/** Sets the security headers. Returns false if it has refused the request. */
export function protect(request: IncomingMessage, response: ServerResponse, protection: Protection): boolean {
  const { headers, url = "/" } = request;
  const nonce = randomBytes(16).toString("base64");
  const policy = contentSecurityPolicy(nonce, protection.dev);
  for (const [name, value] of Object.entries(FIXED_HEADERS)) response.setHeader(name, value);
  if (protection.secure) response.setHeader("Strict-Transport-Security", "max-age=31536000");
  // The solver's worker has a policy of its own, in the Next config.
  if (!url.startsWith("/z3/")) response.setHeader("Content-Security-Policy", policy);

  if (isForged(request, protection)) {
    const message = "this request came from another site; behind a proxy, start Gatehouse with --public-url";
    response.writeHead(403, { "Content-Type": "application/json" });
    response.end(JSON.stringify({ error: { code: "forbidden", message } }));
    return false;
  }

  // Next takes the nonce for its scripts from the policy, and checks an action's origin against the forwarded host.
  headers["content-security-policy"] = policy;
  const viaPublicUrl = headers.origin !== undefined && headers.origin === protection.publicUrl;
  headers["x-forwarded-host"] = viaPublicUrl ? new URL(headers.origin ?? "").host : headers.host;
  headers[NONCE_HEADER] = nonce;
  headers[ADDRESS_HEADER] = clientAddress(request, protection.trustProxy);
  headers[PATH_HEADER] = url.replace(/[?&]_rsc=[^&]*$/, "");
  passOnCertificate(request);
  return true;
}

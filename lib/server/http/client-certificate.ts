/** Carries a verified client certificate from the socket, which Next hides, to the routes. */
import type { IncomingMessage } from "node:http";
import { TLSSocket } from "node:tls";
import { decodeJson } from "@/lib/common/json";
import type { ClientCertificate } from "@/lib/server/context";
import { CERTIFICATE_HEADER } from "./request-headers";

export function verifiedCertificate({ socket }: IncomingMessage): ClientCertificate | undefined {
  if (!(socket instanceof TLSSocket) || !socket.authorized) return undefined;
  const { subject, fingerprint256, valid_to } = socket.getPeerCertificate();
  // A resumed session may count as authorized without a certificate, and several common names come as a list.
  const user: unknown = subject?.CN;
  if (typeof user !== "string") return undefined;
  return { user, fingerprint: fingerprint256, expiresAtMs: Date.parse(valid_to) };
}

/** Whatever the client sent under the header's name is dropped, on every request. A certificate opens only the API. */
export function passOnCertificate(request: IncomingMessage): void {
  delete request.headers[CERTIFICATE_HEADER];
  const certificate = request.url?.startsWith("/api/v1/") && verifiedCertificate(request);
  if (certificate) request.headers[CERTIFICATE_HEADER] = encodeURIComponent(JSON.stringify(certificate));
}

export function certificateIn(headers: Pick<Headers, "get">): ClientCertificate | undefined {
  const header = headers.get(CERTIFICATE_HEADER);
  return header ? (decodeJson(decodeURIComponent(header)) as ClientCertificate) : undefined;
}

import { X509Certificate } from "node:crypto";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import http from "node:http";
import https from "node:https";
import type { AddressInfo } from "node:net";
import { decodeText } from "@/lib/resources/text";
import { ServiceError } from "@/lib/server/errors";

export interface ListenOptions {
  host: string;
  port: number;
  /** The option that sets the port, for the message about one that is taken. */
  portFlag?: string;
  tls?: {
    certFile: string;
    keyFile: string;
    /** The authorities whose certificates name a user of the API. */
    clientCaFile?: string;
  };
}

/** Node's own limit of five minutes for a whole request would cut large uploads off. */
const TIMEOUTS = { requestTimeout: 6 * 3_600_000, headersTimeout: 60_000, keepAliveTimeout: 65_000 };

/** OpenSSL passes over a certificate that follows a byte-order mark, so a chain joined on Windows would lose a link. */
function readPem(path: string): string {
  const { text } = decodeText(readFileSync(path));
  if (!text.includes("-----BEGIN ")) throw new Error(`${path} has no -----BEGIN line`);
  return text;
}

/** A certificate is asked for and not demanded, since browsers and holders of tokens have none. */
function clientAuthentication(caFile: string | undefined): https.ServerOptions {
  if (caFile === undefined) return {};
  try {
    const ca = readPem(caFile);
    // Node would take a file without a certificate in silence.
    new X509Certificate(ca);
    return { ca, requestCert: true, rejectUnauthorized: false };
  } catch (cause) {
    throw new ServiceError("invalid", `cannot use ${caFile} as PEM certificates: ${(cause as Error).message}`, {
      cause,
    });
  }
}

function createServer({ tls }: ListenOptions): http.Server {
  if (!tls) return http.createServer(TIMEOUTS);
  const options = { ...TIMEOUTS, ...clientAuthentication(tls.clientCaFile) };
  try {
    return https.createServer({ ...options, cert: readPem(tls.certFile), key: readPem(tls.keyFile) });
  } catch (cause) {
    const message = `cannot use ${tls.certFile} and ${tls.keyFile} as a PEM certificate and its key`;
    throw new ServiceError("invalid", `${message}: ${(cause as Error).message}`, { cause });
  }
}

/**
 * Node throws away a body that nobody has begun to read, but not the rest of one that was refused half-way. The next
 * request on that connection, which behind a proxy may be anyone's, would wait behind it until it timed out.
 */
function discardUnread(request: http.IncomingMessage, response: http.ServerResponse): void {
  response.once("finish", () => {
    if (!request.complete) request.removeAllListeners("readable").removeAllListeners("data").resume();
  });
}

const CAUSES: Record<string, string> = {
  EADDRINUSE: "the port is in use; stop what has it, or choose another",
  EACCES: "this user may not use that port",
  EADDRNOTAVAIL: "this machine has no such address",
  ENOTFOUND: "the host name is unknown",
};

/** A listening server, and a URL at which this machine reaches it. */
export async function listen(options: ListenOptions): Promise<{ server: http.Server; url: URL }> {
  const { host, port, tls, portFlag = "--port" } = options;
  const server = createServer(options).on("request", discardUnread);
  try {
    await once(server.listen(port, host), "listening");
  } catch (cause) {
    const { code = "", message } = cause as NodeJS.ErrnoException;
    const reason = `${CAUSES[code] ?? message}${code === "EADDRINUSE" ? ` with ${portFlag}` : ""}`;
    throw new ServiceError("unavailable", `cannot listen on ${host}:${port}: ${reason}`, { cause });
  }
  const name = host === "0.0.0.0" || host === "::" ? "127.0.0.1" : host.includes(":") ? `[${host}]` : host;
  return { server, url: new URL(`${tls ? "https" : "http"}://${name}:${(server.address() as AddressInfo).port}`) };
}

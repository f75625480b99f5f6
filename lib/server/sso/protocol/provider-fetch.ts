/** Every call to a provider. It is built on `node:http`, since `fetch` cannot vet the address that a name resolves to. */
import { lookup } from "node:dns";
import { once } from "node:events";
import { request as httpRequest, type IncomingMessage } from "node:http";
import { request as httpsRequest } from "node:https";
import { isIP, type LookupFunction } from "node:net";
import { tryParseJson } from "@/lib/common/json";
import { nestsTooDeeply } from "@/lib/oidc/dry-run";
import { isRecord } from "@/lib/resources/value";
import { hasSafeScheme, objectionTo } from "./destinations";
import { MAX_ANSWER_BYTES } from "./limits";
import { Refusal } from "./trail";

export interface Reach {
  issuer: string;
  timeoutMs: number;
}

interface Call {
  method?: string;
  headers?: Record<string, string>;
  body?: string;
}

export interface Answer {
  status: number;
  contentType: string;
  text: string;
  /** The body, if it is a JSON object. */
  json?: Record<string, unknown>;
}

const UNTRUSTED = /SELF_SIGNED|UNABLE_TO_(GET|VERIFY)|CERT_UNTRUSTED|INVALID_CA/;

function explain({ code = "", message }: NodeJS.ErrnoException, { host, hostname }: URL): Refusal {
  if (UNTRUSTED.test(code)) {
    const fix =
      "Have the provider send its whole chain. For a private authority, start Gatehouse with NODE_EXTRA_CA_CERTS naming its PEM file; Teleport reads SSL_CERT_FILE.";
    return new Refusal(`the certificate of ${host} is not trusted: ${message}`, fix);
  }
  if (code === "ERR_TLS_CERT_ALTNAME_INVALID") {
    return new Refusal(`the certificate of ${host} is for another name`, "Use a name that the certificate has.");
  }
  if (code.includes("CERT_")) {
    return new Refusal(`the certificate of ${host} is not valid: ${message}`, "Renew it, and check this host's clock.");
  }
  if (code === "EPROTO" || code.startsWith("ERR_SSL")) {
    return new Refusal(
      `${host} does not speak TLS as expected`,
      "Check the port, and whether the URL should be http://.",
    );
  }
  if (code === "ENOTFOUND" || code === "EAI_AGAIN") {
    return new Refusal(`${hostname} is unreachable: the name is not found`, "Check its spelling, and this host's DNS.");
  }
  const fix =
    "Check the host and port, that the provider runs, and that no firewall is in the way. The server makes this call, not your browser.";
  return new Refusal(
    `${host} is unreachable: ${code === "ECONNREFUSED" ? "it refused the connection" : message || code}`,
    fix,
  );
}

function forbidden({ origin }: URL, objection: string): Refusal {
  return new Refusal(
    `Gatehouse does not call ${origin}: ${objection}`,
    "Correct issuer_url, or the address that the provider announces for itself.",
  );
}

/** The address that is checked is the one connected to, so a name cannot change its answer in between. */
function vettingLookup(url: URL, issuer: URL): LookupFunction {
  return (hostname, options, callback) =>
    lookup(hostname, { ...options, all: true }, (error, found) => {
      if (error) return callback(error, []);
      const objection = found.map(({ address }) => objectionTo(url, address, issuer)).find(Boolean);
      if (objection) callback(forbidden(url, objection), []);
      else if (options.all) callback(null, found);
      else callback(null, found[0]!.address, found[0]!.family);
    });
}

function asObject(text: string): Record<string, unknown> | undefined {
  const value = tryParseJson(text);
  return isRecord(value) && !nestsTooDeeply(value) ? value : undefined;
}

async function readAnswer(response: IncomingMessage, url: URL): Promise<Answer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of response as AsyncIterable<Buffer>) {
    if ((size += chunk.length) > MAX_ANSWER_BYTES) {
      throw new Refusal(`${url.host} sent more than 1 MiB`, "Check the URL, or have the provider send fewer claims.");
    }
    chunks.push(chunk);
  }
  const text = new TextDecoder().decode(Buffer.concat(chunks));
  return {
    status: response.statusCode ?? 0,
    contentType: response.headers["content-type"] ?? "",
    text,
    json: asObject(text),
  };
}

/** Follows no redirect. Throws a `Refusal` if there is no answer. */
export async function callProvider(
  reach: Reach,
  address: string,
  { method, headers, body }: Call = {},
): Promise<Answer> {
  const [url, issuer] = [new URL(address), new URL(reach.issuer)];
  const literal = url.hostname.replace(/^\[|\]$/g, "");
  if (!hasSafeScheme(url, issuer)) throw forbidden(url, "it is not https");
  const objection = isIP(literal) ? objectionTo(url, literal, issuer) : undefined;
  if (objection) throw forbidden(url, objection);

  const signal = AbortSignal.timeout(reach.timeoutMs);
  try {
    const request = (url.protocol === "https:" ? httpsRequest : httpRequest)(url, {
      method,
      signal,
      headers: { accept: "application/json", ...headers, "user-agent": "gatehouse" },
      lookup: vettingLookup(url, issuer),
      agent: false,
    });
    // Once the answer has begun, an error also ends the reading of it, and is reported from there.
    request.on("error", () => {});
    const [response] = (await once(request.end(body), "response")) as [IncomingMessage];
    return await readAnswer(response, url);
  } catch (error) {
    if (error instanceof Refusal) throw error;
    if (!signal.aborted) throw explain(error as NodeJS.ErrnoException, url);
    const fix = "The provider is slow, or a firewall drops the traffic. The server makes this call, not your browser.";
    throw new Refusal(`${url.host} did not answer within ${reach.timeoutMs / 1000} s`, fix);
  }
}

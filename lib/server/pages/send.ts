import type { IncomingMessage, ServerResponse } from "node:http";
import { promisify } from "node:util";
import { gzip } from "node:zlib";
import Negotiator from "negotiator";
import type { RenderedPage } from "./render";

const SMALLEST_GZIPPED = 1024;
/** The default level takes over twice the time, to save a few kilobytes. */
const GZIP = { level: 2, chunkSize: 64 * 1024 };

export async function sendPage(request: IncomingMessage, response: ServerResponse, page: RenderedPage): Promise<void> {
  const compress =
    page.body.length >= SMALLEST_GZIPPED && new Negotiator(request).encoding(["gzip", "identity"]) === "gzip";
  const body = compress ? await promisify(gzip)(page.body, GZIP) : page.body;
  const variesBy = String(page.headers.vary ?? "").match(/[^,\s]+/g) ?? [];
  const vary = [...new Set([...variesBy, "Accept-Encoding"])].join(", ");
  const encoding = compress && { "content-encoding": "gzip" };
  response.writeHead(page.status, { ...page.headers, ...encoding, vary, "content-length": body.length });
  response.end(body);
}

import type { IncomingHttpHeaders } from "node:http";
import { gzipSync } from "node:zlib";
import Negotiator from "negotiator";
import type { RenderedPage } from "./render";

const SMALLEST_GZIPPED = 1024;
/** The default level takes over twice the time, to save a few kilobytes. */
const GZIP = { level: 2 };

/**
 * Done at once, by the thread that rendered the page. A page that waited for zlib's threads would reach the old
 * generation of the heap, whose collections hold up every page.
 */
export function compressed(page: RenderedPage, headers: IncomingHttpHeaders): RenderedPage {
  if (page.body.length < SMALLEST_GZIPPED || page.headers["content-encoding"]) return page;
  if (new Negotiator({ headers }).encoding(["gzip", "identity"]) !== "gzip") return page;
  return { ...page, headers: { ...page.headers, "content-encoding": "gzip" }, body: gzipSync(page.body, GZIP) };
}

import type { IncomingMessage, ServerResponse } from "node:http";
import { PLAIN_PAGE_HEADERS, renderPlainPage } from "@/lib/server/sso/plain-page";
import { storeTime } from "@/lib/server/store/clock";
import { outageIn } from "@/lib/server/store/outage";
import type { Store } from "@/lib/server/store/store";

const RETRY_SECONDS = 5;

/** Answers a browser that opens a page while the store is away, as Next could only answer 500. Otherwise false. */
export async function answerOutage(request: IncomingMessage, response: ServerResponse, store: Store): Promise<boolean> {
  const { method, url = "/", headers } = request;
  if (method !== "GET" || url.startsWith("/api/") || !headers.accept?.includes("text/html")) return false;
  if (!(await storeTime(store).then(() => undefined, outageIn))) return false;
  const retry = { "Retry-After": RETRY_SECONDS, Refresh: RETRY_SECONDS };
  response.writeHead(503, { ...PLAIN_PAGE_HEADERS, ...retry });
  const paragraphs = [
    "Gatehouse cannot show or change anything until it is back. This page tries again by itself.",
    "Locks that are on a cluster stay in force there. To lock someone out now, use tctl lock.",
  ];
  response.end(renderPlainPage({ title: "The database cannot be reached", paragraphs }));
  return true;
}

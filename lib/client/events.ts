import type { FilterParams } from "@/lib/audit/filter";
import type { ImportReport } from "@/lib/audit/import-report";
import { parseJson, toJson } from "@/lib/resources/json";
import type { ApiClient } from "./api-client";

const PAGE_SIZE = 1000;

interface EventPage {
  events: unknown[];
  cursor: string | null;
  has_more: boolean;
}

/** The JSON of each match, a page at a time. */
export async function* fetchEvents(
  client: ApiClient,
  query: FilterParams & { order: string },
  limit = Infinity,
): AsyncGenerator<string[]> {
  let cursor: string | undefined;
  for (let left = limit; left > 0;) {
    const response = await client.request("GET", "/events", {
      query: { ...query, cursor, limit: Math.min(left, PAGE_SIZE) },
    });
    const page = parseJson(await response.text()) as unknown as EventPage;
    yield page.events.map((event) => toJson(event));
    if (!page.has_more) return;
    left -= page.events.length;
    cursor = page.cursor ?? undefined;
  }
}

export async function sendEvents(client: ApiClient, log: ReadableStream<Uint8Array>): Promise<ImportReport> {
  const headers = { "Content-Type": "application/octet-stream" };
  return (await client.request("POST", "/events", { headers, body: log, expect: 400 })).json() as Promise<ImportReport>;
}

import { CSV_HEADER, csvRow } from "@/lib/audit/csv";
import type { EventFilter } from "@/lib/audit/filter";
import type { Context } from "@/lib/server/context";
import { allPages, type Paging } from "./search";

export const EXPORT_FORMATS = ["jsonl", "csv"] as const;

/** Every match, as text a page at a time. */
export async function* exportEvents(
  context: Context,
  filter: EventFilter,
  { format, order }: { format: (typeof EXPORT_FORMATS)[number]; order: Paging["order"] },
): AsyncGenerator<string> {
  // The mark makes spreadsheets read the file as UTF-8.
  let header = format === "csv" ? `\ufeff${CSV_HEADER}\r\n` : "";
  for await (const page of allPages(context, filter, order)) {
    yield header + page.map((json) => (format === "csv" ? `${csvRow(json)}\r\n` : `${json}\n`)).join("");
    header = "";
  }
}

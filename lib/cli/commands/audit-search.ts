import type { Command } from "commander";
import { CSV_HEADER, csvRow } from "@/lib/audit/csv";
import { describeEvent, sentenceText } from "@/lib/audit/describe";
import { parseEvent, parseTimestamp } from "@/lib/audit/event";
import { type FilterParams, filterSchema } from "@/lib/audit/filter";
import { CommandError, EXIT } from "@/lib/cli/exit";
import { printable, printAll } from "@/lib/cli/output";
import { onTarget } from "@/lib/cli/target";
import { fetchEvents } from "@/lib/client/events";
import type { Paging } from "@/lib/server/audit/search";

export interface SearchFlags extends Omit<FilterParams, "q"> {
  limit?: number;
  order: Paging["order"];
  json?: boolean;
  csv?: boolean;
}

function readableLine(json: string): string {
  const event = parseEvent(json);
  const ms = parseTimestamp(event.time);
  const time = ms === undefined ? "" : new Date(ms).toISOString().replace(/\.\d+/, "");
  return printable(`${time.padEnd(20)}  ${event.event.padEnd(18)}  ${sentenceText(describeEvent(event))}`);
}

export async function search(
  q: string,
  { limit, order, json, csv, ...rest }: SearchFlags,
  command: Command,
): Promise<void> {
  const params = { ...rest, q };
  const { data: filter, error } = filterSchema.safeParse(params);
  if (!filter) {
    const problems = error.issues.map(
      ({ path: [name], message }) => `${name === "q" ? "text" : `--${String(name)}`}: ${message}`,
    );
    throw new CommandError(problems.join("; "), EXIT.usage);
  }
  if (json && csv) throw new CommandError("choose one of --json and --csv", EXIT.usage);

  async function* lines(pages: AsyncIterable<string[]>): AsyncGenerator<string> {
    if (csv) yield CSV_HEADER;
    for await (const page of pages) {
      if (page.length > 0) yield (json ? page : page.map(csv ? csvRow : readableLine)).join("\n");
    }
  }

  await onTarget(command, {
    async local(context) {
      const { allPages } = await import("@/lib/server/audit/search");
      await printAll(lines(allPages(context, filter, order, limit)));
    },
    remote: (client) => printAll(lines(fetchEvents(client, { ...params, order }, limit))),
  });
}

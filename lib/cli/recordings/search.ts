import type { Command } from "commander";
import { printable, printAll, report } from "@/lib/cli/output";
import { onTarget } from "@/lib/cli/target";
import { decodeJson } from "@/lib/common/json";
import { readLines } from "@/lib/recording/formats/lines";
import { formatOffset } from "@/lib/recording/offset";
import { searchParameters } from "@/lib/server/api/recordings-api";
import type { Hit } from "@/lib/server/recordings/search";
import { parseInput } from "@/lib/server/web/input";

export interface SearchFlags extends Partial<Record<"user" | "kind" | "label", string[]>> {
  from?: string;
  to?: string;
  limit?: number;
  json?: boolean;
}

type Hits = AsyncIterable<(Hit & { sid: string })[]>;

async function printHits(batches: Hits, json?: boolean): Promise<void> {
  let count = 0;
  async function* lines(): AsyncGenerator<string> {
    for await (const hits of batches) {
      count += hits.length;
      yield* hits.map((hit) =>
        json ? JSON.stringify(hit) : `${hit.sid}  ${formatOffset(hit.ms).padStart(7)}  ${printable(hit.text)}`,
      );
    }
  }
  await printAll(lines());
  if (count === 0 && !json) report("No recording holds that text.");
}

export async function search(q: string, { json, ...flags }: SearchFlags, command: Command): Promise<void> {
  const { limit, ...query } = parseInput(searchParameters, { q, ...flags });
  await onTarget(command, {
    async local(context) {
      const { hasUnsearchable, searchHits } = await import("@/lib/server/recordings/search");
      await printHits(searchHits(context, query, limit), json);
      if (await hasUnsearchable(context))
        report("warning: recordings that are encrypted or not yet indexed were not searched");
    },
    async remote(client) {
      const response = await client.request("GET", "/sessions/search", { query: { q, ...flags } });
      async function* hits(): Hits {
        for await (const lines of readLines(response.body ?? []))
          yield lines.map(({ text }) => decodeJson(text) as Hit & { sid: string });
      }
      await printHits(hits(), json);
    },
  });
}

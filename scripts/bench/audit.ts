// npm run bench audit [EVENTS]: imports a made-up log into SQLite with the built command, then searches it.
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type EventFilter, type FilterParams, filterSchema } from "@/lib/audit/filter";
import { eventHistogram } from "@/lib/server/audit/histogram";
import { searchEvents } from "@/lib/server/audit/search";
import { tagCommonPrefixes } from "@/lib/server/audit/tagging";
import { hostContext } from "@/lib/server/context";
import { openStore } from "@/lib/server/store/open";
import { writeAuditLog } from "./support/audit-log";
import { measureCommand } from "./support/command";
import { elapsedMs, percentile, report } from "./support/measure";

const EVENTS = Number(process.argv[2] ?? 1_000_000);

const SEARCHES: Record<string, FilterParams> = {
  everything: {},
  "one type": { type: "exec" },
  "a rare user": { user: "user987@example.com" },
  "type, user and outcome": { type: "user.login", user: "user3@example.com", outcome: "failure" },
  "one old day": { from: "2026-01-03", to: "2026-01-03", outcome: "success" },
  "a word in every event": { q: "example" },
  "a host": { q: "web-4321.prod" },
  "a path and a login": { q: "/var/log/nginx root" },
  "common words that never meet": { q: "ubuntu deploy" },
  "common filters that never meet": { type: "session.start", outcome: "failure" },
  "a word in no event": { q: "mallory" },
  "the start of 1,000 words": { q: "user" },
  "the start of 111 words, rarely met": { q: "user9 journalctl" },
  "the start of 111 words, too rare for a tag": { q: "web-12" },
  "the start of 5,000 addresses": { q: "10" },
};

function measureImport(dataDir: string, events: number, startMs?: number): void {
  delete process.env.DATABASE_URL;
  const log = join(dataDir, `${events}.log`);
  writeAuditLog(log, events, startMs);
  const { seconds, peakMb, stdout } = measureCommand(["audit", "import", log, "--data-dir", dataDir, "--json"]);
  if ((JSON.parse(stdout) as { added: number }).added !== events) throw new Error(`The import gave ${stdout}`);
  report(`import of ${Math.round(statSync(log).size / 1e6)} MB`, events / seconds, "events/s", { atLeast: 15_000 });
  report("its peak memory", peakMb, "MB", { atMost: 300 });
  report("the store", statSync(join(dataDir, "gatehouse.db")).size / 1e6, "MB");
}

/** Each run ends at another millisecond, so that none is answered from the memory of the one before. */
async function medianOfThree(params: FilterParams, work: (filter: EventFilter) => Promise<unknown>): Promise<number> {
  const filter = filterSchema.parse({ to: "2026-04-01", ...params });
  const run = (earlierMs: number): Promise<number> => elapsedMs(() => work({ ...filter, to: filter.to! - earlierMs }));
  return percentile([await run(0), await run(1), await run(2)], 50);
}

async function measureSearches(dataDir: string): Promise<void> {
  const context = hostContext(await openStore({ dataDir }));
  report("tagging its common prefixes", (await elapsedMs(() => tagCommonPrefixes(context.store))) / 1000, "s");
  report("the store", statSync(join(dataDir, "gatehouse.db")).size / 1e6, "MB");
  const halfway = await searchEvents(context, filterSchema.parse({ to: "2026-02-14" }), { order: "newest", limit: 1 });
  for (const [name, params] of Object.entries(SEARCHES)) {
    const page = (cursor?: string): Promise<number> =>
      medianOfThree(params, (filter) => searchEvents(context, filter, { order: "newest", limit: 50, cursor }));
    report(`page: ${name}`, Math.max(await page(), await page(halfway.cursor)), "ms", { atMost: 200 });
    report("  its histogram", await medianOfThree(params, (filter) => eventHistogram(context, filter)), "ms");
  }
  await context.store.close();
}

const dir = mkdtempSync(join(tmpdir(), "gatehouse-bench-"));
try {
  measureImport(dir, EVENTS);
  await measureSearches(dir);
  // These get their tags as they arrive.
  measureImport(dir, Math.ceil(EVENTS / 4), Date.UTC(2026, 3, 2));
} finally {
  rmSync(dir, { recursive: true });
}

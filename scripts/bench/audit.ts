// npm run bench audit [EVENTS]: imports a made-up log into SQLite with the built command, then searches it.
import { randomUUID } from "node:crypto";
import { appendFileSync, mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type FilterParams, filterSchema } from "@/lib/audit/filter";
import { eventHistogram } from "@/lib/server/audit/histogram";
import { type SampleCast, sampleEvents } from "@/lib/server/audit/sample-events";
import { searchEvents } from "@/lib/server/audit/search";
import { hostContext } from "@/lib/server/context";
import { openStore } from "@/lib/server/store/open";
import { measureCommand } from "./support/command";
import { elapsedMs, percentile, report } from "./support/measure";

const EVENTS = Number(process.argv[2] ?? 1_000_000);
const DAYS = 90;

const CAST: SampleCast = {
  users: Array.from({ length: 1000 }, (_, index) => `user${index}@example.com`),
  roles: ["developer", "on-call"],
  hosts: Array.from({ length: 5000 }, (_, index) => ({
    id: randomUUID(),
    hostname: `web-${index}.prod.example.com`,
    addr: `10.${index % 7}.${index >> 8}.${index % 256}:3022`,
    labels: { env: "prod", team: `team-${index % 20}`, region: "us-east-1", arch: "x86_64" },
  })),
};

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
  "a word in no event": { q: "mallory" },
  "the start of 1,000 words": { q: "user" },
  "the start of 111 words, rarely met": { q: "user9 journalctl" },
};

function writeLog(path: string): void {
  let lines: string[] = [];
  let written = 0;
  for (const event of sampleEvents(CAST, Date.UTC(2026, 0, 1), EVENTS / (DAYS * 24))) {
    lines.push(`${JSON.stringify(event)}\n`);
    if (++written % 10_000 !== 0 && written < EVENTS) continue;
    appendFileSync(path, lines.join(""));
    if (written === EVENTS) return;
    lines = [];
  }
}

function measureImport(log: string, dataDir: string): void {
  delete process.env.DATABASE_URL;
  const { seconds, peakMb, stdout } = measureCommand(["audit", "import", log, "--data-dir", dataDir, "--json"]);
  if ((JSON.parse(stdout) as { added: number }).added !== EVENTS) throw new Error(`The import gave ${stdout}`);
  report(`import of ${Math.round(statSync(log).size / 1e6)} MB`, EVENTS / seconds, "events/s", { atLeast: 15_000 });
  report("its peak memory", peakMb, "MB", { atMost: 300 });
  report("the store", statSync(join(dataDir, "gatehouse.db")).size / 1e6, "MB");
}

async function medianOfThree(work: () => Promise<unknown>): Promise<number> {
  return percentile([await elapsedMs(work), await elapsedMs(work), await elapsedMs(work)], 50);
}

async function measureSearches(dataDir: string): Promise<void> {
  const context = hostContext(await openStore({ dataDir }));
  const halfway = await searchEvents(context, filterSchema.parse({ to: "2026-02-14" }), { order: "newest", limit: 1 });
  for (const [name, params] of Object.entries(SEARCHES)) {
    const filter = filterSchema.parse(params);
    const page = (cursor?: string): Promise<number> =>
      medianOfThree(() => searchEvents(context, filter, { order: "newest", limit: 50, cursor }));
    report(`page: ${name}`, Math.max(await page(), await page(halfway.cursor)), "ms", { atMost: 200 });
    report("  its histogram", await medianOfThree(() => eventHistogram(context, filter)), "ms");
  }
  await context.store.close();
}

const dir = mkdtempSync(join(tmpdir(), "gatehouse-bench-"));
try {
  writeLog(join(dir, "audit.log"));
  measureImport(join(dir, "audit.log"), dir);
  await measureSearches(dir);
} finally {
  rmSync(dir, { recursive: true });
}

import { randomUUID } from "node:crypto";
import { appendFile, mkdir } from "node:fs/promises";
import { dirname, join } from "node:path";
import { type ImportReport, MOST_REPORTED_LINES } from "@/lib/audit/import-report";
import { requirePermission } from "@/lib/server/auth/permissions";
import type { Context } from "@/lib/server/context";
import { offThread } from "@/lib/server/threads/off-thread";
import { MAX_SET_ASIDE_BYTES } from "./limits";
import { type LogRecord, readRecords } from "./log-records";
import type { BadRecord } from "./store-records";

/** Large enough to spread the cost of a commit, small enough to keep other writers waiting only briefly. */
const BATCH = { records: 2000, characters: 2 * 2 ** 20 };
const LIGHT_CHARACTERS = 100_000;

async function* inBatches(input: AsyncIterable<Uint8Array>): AsyncGenerator<[LogRecord[], characters: number]> {
  let batch: LogRecord[] = [];
  let characters = 0;
  for await (const records of readRecords(input)) {
    for (const record of records) {
      characters += record.text.length;
      if (batch.push(record) < BATCH.records && characters < BATCH.characters) continue;
      yield [batch, characters];
      [batch, characters] = [[], 0];
    }
  }
  if (batch.length > 0) yield [batch, characters];
}

/** Keeps the text of bad lines, so that they can be mended and imported again. */
class SetAside {
  /** Within the data directory. Undefined until there is something in it. */
  path: string | undefined;
  private bytes = 0;

  constructor(private readonly dataDir: string) {}

  async add(records: readonly BadRecord[]): Promise<void> {
    const text = records.map((record) => record.text && `${record.text}\n`).join("");
    if (text === "" || this.bytes >= MAX_SET_ASIDE_BYTES) return;
    this.path ??= join("rejected-events", `${new Date().toISOString().slice(0, 10)}-${randomUUID().slice(0, 8)}.log`);
    const file = join(this.dataDir, this.path);
    await mkdir(dirname(file), { recursive: true, mode: 0o700 });
    await appendFile(file, text, { mode: 0o600 });
    this.bytes += Buffer.byteLength(text);
  }
}

/** Streams one log into the store. Each batch is committed as it is read, so a repeat after a failure adds the rest. */
export async function importEvents(context: Context, input: AsyncIterable<Uint8Array>): Promise<ImportReport> {
  const { store } = context;
  requirePermission(context.actor, "create", "event");
  const report: ImportReport = { added: 0, duplicates: 0, rejected: 0, problems: [] };
  const setAside = new SetAside(store.dataDir);

  for await (const [records, characters] of inBatches(input)) {
    const { added, bad } = await offThread(store, "storeRecords", records, { light: characters < LIGHT_CHARACTERS });
    await setAside.add(bad);
    report.added += added;
    report.duplicates += records.length - added - bad.length;
    report.rejected += bad.length;
    report.set_aside = setAside.path;
    const reported = bad.slice(0, MOST_REPORTED_LINES - report.problems.length);
    report.problems.push(...reported.map(({ line, problem }) => ({ line, problem })));
  }
  return report;
}

import { existsSync } from "node:fs";
import { Worker } from "node:worker_threads";
import { Calls } from "@/lib/server/threads/calls";
import type { LogRecord } from "./log-records";
import { type ParsedRecords, parseRecords } from "./parse-records";

/** What it allocates dies with each batch, so more room would only add to the import's memory. */
const YOUNG_GENERATION_MB = 12;

/** Parses a log's records on another core. It starts on first use. */
export class ParseThread {
  #started?: { worker: Worker; calls: Calls<LogRecord[], never> };

  constructor(private readonly script: URL) {}

  async parse(records: LogRecord[]): Promise<ParsedRecords> {
    if (!this.#started) {
      // Only a build has the script. Run from its sources, the command makes do with one core.
      if (!existsSync(this.script)) return parseRecords(records);
      const worker = new Worker(this.script, { resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB } });
      const calls = new Calls<LogRecord[], never>(worker, async () => {});
      worker.on("error", (error: Error) => calls.breakOff(`the thread that parses events failed: ${error.message}`));
      this.#started = { worker, calls };
    }
    return this.#started.calls.ask(records) as Promise<ParsedRecords>;
  }

  async close(): Promise<void> {
    await this.#started?.worker.terminate();
  }
}

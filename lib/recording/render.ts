import { StringDecoder } from "node:string_decoder";
import { SessionClock } from "./clock";
import { DEFAULT_SIZE, instantOf, isPrint, sizeOf, type EventBatches } from "./event";
import { kindOf } from "./facts";
import { JsonLines } from "./json-lines";
import { hasTerminal } from "./kinds";
import { formatOffset } from "./offset";

async function* json(batches: EventBatches): AsyncGenerator<Uint8Array> {
  const lines = new JsonLines();
  for await (const batch of batches) yield lines.of(batch);
}

async function* raw(batches: EventBatches): AsyncGenerator<Uint8Array> {
  for await (const batch of batches) yield Buffer.concat(batch.filter(isPrint).map(({ output }) => output));
}

/** What was on screen. A session without a screen has a line for each thing that happened, with its time. */
async function* text(batches: EventBatches): AsyncGenerator<string> {
  const { transcribe } = await import("./replay");
  let onScreen: boolean | undefined;
  async function* noticingKind(): EventBatches {
    for await (const batch of batches) {
      const kind = onScreen === undefined ? batch.map(kindOf).find(Boolean) : undefined;
      if (kind) onScreen = hasTerminal(kind);
      yield batch;
    }
  }
  for await (const lines of transcribe(noticingKind())) {
    const shown = lines.map(({ ms, text, entry }) => {
      if (!entry) return `${text}\n`;
      const words = `${text}${entry.detail ? `  (${entry.detail})` : ""}`.replace(/\r?\n/g, "\n\t");
      return onScreen ? "" : `${formatOffset(ms)}\t${words}\n`;
    });
    yield shown.join("");
  }
}

/** Version 2, which every asciinema player reads. */
async function* asciicast(batches: EventBatches): AsyncGenerator<string> {
  const clock = new SessionClock();
  const decoder = new StringDecoder();
  let lastMs: number | undefined;
  const line = (code: string, data: string): string =>
    data ? `${JSON.stringify([lastMs! / 1000, code, data])}\n` : "";
  for await (const batch of batches) {
    let lines = "";
    for (const event of batch) {
      const ms = clock.place(event);
      const size = sizeOf(event);
      if (lastMs === undefined) {
        const { columns: width, rows: height } = size ?? DEFAULT_SIZE;
        const startMs = instantOf(event.time);
        lines += `${JSON.stringify({ version: 2, width, height, timestamp: startMs && Math.floor(startMs / 1000) })}\n`;
        lastMs = 0;
      } else if (size) {
        lastMs = Math.max(lastMs, ms);
        lines += line("r", `${size.columns}x${size.rows}`);
      }
      if (!isPrint(event)) continue;
      lastMs = Math.max(lastMs, ms);
      lines += line("o", decoder.write(event.output));
    }
    yield lines;
  }
  yield line("o", decoder.end());
}

export const RENDERERS = { json, text, raw, asciicast } satisfies Record<
  string,
  (batches: EventBatches) => AsyncGenerator<string | Uint8Array>
>;

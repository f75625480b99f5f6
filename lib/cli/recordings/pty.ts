import { StringDecoder } from "node:string_decoder";
import { setTimeout as sleep } from "node:timers/promises";
import { LONGEST_TIMER_MS } from "@/lib/common/time";
import { isPrint, type EventBatches } from "@/lib/recording/event";
import { DrawingFilter } from "@/lib/recording/terminal/drawing-filter";

export interface Pace {
  speed: number;
  skipIdleTime?: boolean;
}

const LONGEST_PAUSE_MS = 500;
/** Default colours and character set, a visible cursor and no scroll region, with the cursor left where it is. */
const TIDY = "\x1b[0m\x1b(B\x1b[?25h\x1b[?7h\x1b7\x1b[r\x1b8";

/** A session's output at the pace it was made. A real terminal gets only what draws, and is left in working order. */
export async function* inTime(batches: EventBatches, { speed, skipIdleTime }: Pace): AsyncGenerator<Uint8Array> {
  const filter = process.stdout.isTTY ? new DrawingFilter() : undefined;
  const decoder = new StringDecoder();
  const tidy = (): void =>
    void (filter && process.stdout.write(`${filter.onAlternateScreen ? "\x1b[?1049l" : ""}${TIDY}`));
  const interrupted = (): never => (tidy(), process.exit(130));
  process.once("SIGINT", interrupted);
  let lastMs: number | undefined;
  let dueAt = 0;
  try {
    for await (const batch of batches) {
      for (const { ms, output } of batch.filter(isPrint)) {
        if (lastMs === undefined) [lastMs, dueAt] = [ms, performance.now()];
        dueAt += Math.min(Math.max(0, ms - lastMs), skipIdleTime ? LONGEST_PAUSE_MS : Infinity) / speed;
        lastMs = Math.max(lastMs, ms);
        if (dueAt - performance.now() >= 1) await sleep(Math.min(dueAt - performance.now(), LONGEST_TIMER_MS));
        yield filter ? Buffer.from(filter.write(decoder.write(output))) : output;
      }
    }
  } finally {
    process.off("SIGINT", interrupted);
    tidy();
  }
}

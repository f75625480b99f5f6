import type { PrintEvent } from "./event";

/** Leaves room for the rest of the event in the 64 KiB that Teleport's writers allow a record. */
const MAX_PRINT_BYTES = 60 * 1024;

/** Numbers a session's events, and keeps the counters of its prints. */
export class EventCounter {
  #ei = 0;
  #ci = 0;
  #offset = 0;

  nextIndex(): number {
    return this.#ei++;
  }

  /** Output as print events: one, or several where it is long. */
  prints(output: Uint8Array, at: { time: string; ms: number }): PrintEvent[] {
    const prints: PrintEvent[] = [];
    for (let start = 0; start < output.length; start += MAX_PRINT_BYTES) {
      const piece = output.subarray(start, start + MAX_PRINT_BYTES);
      prints.push({
        ei: this.nextIndex(),
        event: "print",
        time: at.time,
        ci: this.#ci++,
        bytes: piece.length,
        ms: at.ms,
        offset: this.#offset,
        output: piece,
      });
      this.#offset += piece.length;
    }
    return prints;
  }
}

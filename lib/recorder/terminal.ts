/** The user's side of a session: a terminal, or pipes. */
import { spawnSync } from "node:child_process";
import type { Readable, Writable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import type { ReadStream, WriteStream } from "node:tty";
import { DEFAULT_SIZE, type TerminalSize } from "@/lib/recording/event";

const END_OF_FILE = Buffer.of(4);

export interface Terminal {
  input: Readable & Partial<Pick<ReadStream, "isTTY" | "setRawMode">>;
  output: Writable & Partial<Pick<WriteStream, "columns" | "rows">>;
}

export function sizeOfTerminal({ output }: Terminal): TerminalSize {
  return { columns: output.columns || DEFAULT_SIZE.columns, rows: output.rows || DEFAULT_SIZE.rows };
}

/** Resolves once it is written, so that a slow reader slows the command. A terminal that has gone is no error. */
export function show({ output }: Terminal, bytes: Uint8Array): Promise<void> {
  return new Promise((resolve) => output.write(bytes, () => resolve()));
}

/** Passes on what is typed or piped in, key by key, until the function that it returns is called. */
export function forwardInput({ input }: Terminal, write: (bytes: Uint8Array) => Promise<void>): () => void {
  const stopped = new AbortController();
  const { signal } = stopped;
  async function forward(): Promise<void> {
    for await (const bytes of input as AsyncIterable<Buffer>) if (!signal.aborted) await write(bytes);
    // A terminal's end of file is a key. It ends one read, and is lost on a program that is just changing modes.
    for (let delayMs = 50; !signal.aborted; delayMs = Math.min(2 * delayMs, 60_000)) {
      await write(END_OF_FILE);
      await sleep(delayMs, undefined, { signal });
    }
  }
  if (input.isTTY) {
    input.setRawMode?.(true);
    // Node's raw mode still turns \n into \r\n, which moves the cursor of a full-screen program. Leaving it undoes this too.
    spawnSync("stty", ["-opost"], { stdio: ["inherit", "ignore", "ignore"] });
  }
  forward().catch(() => {});
  return () => {
    stopped.abort();
    if (input.isTTY && !input.destroyed) input.setRawMode?.(false);
    input.destroy();
  };
}

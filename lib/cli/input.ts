import { createReadStream } from "node:fs";
import { MAX_INPUT_BYTES } from "@/lib/resources/limits";
import { CommandError, EXIT } from "./exit";

const CAUSES: Record<string, string> = {
  ENOENT: "no such file",
  EISDIR: "it is a directory",
  EACCES: "permission denied",
};

export interface Input {
  /** What to call the input in messages. */
  name: string;
  bytes: Uint8Array;
}

export function unreadable(name: string, cause: unknown): CommandError {
  const { code = "", message } = cause as NodeJS.ErrnoException;
  return new CommandError(`cannot read ${name}: ${CAUSES[code] ?? message}`, EXIT.usage, { cause });
}

/** The bytes of a file, or of stdin for `-`. */
export async function readInput(path: string): Promise<Input> {
  const name = path === "-" ? "stdin" : path;
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of (path === "-" ? process.stdin : createReadStream(path)) as AsyncIterable<Buffer>) {
      size += chunk.length;
      if (size > MAX_INPUT_BYTES) throw new Error(`it is larger than ${MAX_INPUT_BYTES / 1024 / 1024} MiB`);
      chunks.push(chunk);
    }
  } catch (cause) {
    throw unreadable(name, cause);
  }
  return { name, bytes: Buffer.concat(chunks) };
}

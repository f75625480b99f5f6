import { createReadStream } from "node:fs";
import { rm } from "node:fs/promises";
import { ByteReader } from "@/lib/recording/byte-reader";
import { DamageError } from "@/lib/recording/damage";
import { framePart, readPartHeader, readWholeBody } from "@/lib/recording/stream/part";
import { codeOf, type ConsoleLink } from "./link";
import { withRetries, type Patience } from "./retry";
import type { Spooled } from "./spool";

const SLICE = { bytes: 2 * 2 ** 20, parts: 128 };
const TIMEOUT_MS = 60_000;

/** The file's whole parts. One that a crash has torn off was never shown, and is left out. */
async function* partsOf(path: string): AsyncGenerator<Buffer> {
  const input = new ByteReader(createReadStream(path));
  try {
    for (let header = await readPartHeader(input); header; header = await readPartHeader(input)) {
      const body = await readWholeBody(input, header);
      if (body.length < header.bodyBytes) return;
      yield framePart(body, header);
    }
  } catch (error) {
    if (!(error instanceof DamageError && error.code === "truncated")) throw error;
  } finally {
    await input.close();
  }
}

async function sendFile(link: ConsoleLink, { sid, path }: Spooled, patience: Patience): Promise<void> {
  let parts: Buffer[] = [];
  let bytes = 0;
  const send = (last: boolean): Promise<unknown> =>
    withRetries(() => link.send(sid, Buffer.concat(parts), { last, timeoutMs: TIMEOUT_MS }), patience);
  for await (const part of partsOf(path)) {
    if (bytes >= SLICE.bytes || parts.length >= SLICE.parts) {
      await send(false);
      [parts, bytes] = [[], 0];
    }
    parts.push(part);
    bytes += part.length;
  }
  if (parts.length > 0) await send(true);
}

/** Removes the file only once the console has acknowledged all of it. It is safe for two recorders to send the same one. */
export async function uploadSpooled(link: ConsoleLink, spooled: Spooled, patience: Patience): Promise<void> {
  try {
    await sendFile(link, spooled, patience).catch((error: unknown) => {
      // The completer has taken the first half during a long outage, so the console wants it from the start.
      if (codeOf(error) !== "refused") throw error;
      return sendFile(link, spooled, patience);
    });
  } catch (error) {
    if (codeOf(error) !== "ENOENT") throw error;
  }
  await rm(spooled.path, { force: true });
}

/** A backup is a tar file: a header, the recordings' bytes and the tables in small pieces, and a checksum of all that. */
import { createHash, type Hash } from "node:crypto";
import { createReadStream } from "node:fs";
import { open } from "node:fs/promises";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { createGunzip } from "node:zlib";
import { extract, pack } from "tar-stream";
import { collect } from "@/lib/recording/byte-reader";
import { isServiceError, ServiceError } from "@/lib/server/errors";

export interface Entry {
  name: string;
  content: Buffer;
}

export const HEADER = "gatehouse-backup.json";
const CHECKSUM = "sha256";
const MAX_ENTRY_BYTES = 256 * 2 ** 20;

function addTo(hash: Hash, { name, content }: Entry): void {
  hash.update(`${name}\0${content.length}\0`).update(content);
}

export function packArchive(entries: AsyncIterable<Entry>): Readable {
  const archive = pack();
  const add = ({ name, content }: Entry): Promise<void> =>
    new Promise((resolve, reject) => {
      archive.entry({ name, mode: 0o600 }, content, (error) => (error ? reject(error) : resolve())).on("error", reject);
    });
  async function fill(): Promise<void> {
    const hash = createHash("sha256");
    for await (const entry of entries) {
      addTo(hash, entry);
      await add(entry);
    }
    await add({ name: CHECKSUM, content: Buffer.from(hash.digest("hex")) });
    archive.finalize();
  }
  fill().catch((error: Error) => archive.destroy(error));
  return Readable.from(archive as AsyncIterable<Buffer>);
}

async function isGzipped(path: string): Promise<boolean> {
  const file = await open(path);
  const { buffer } = await file.read(Buffer.alloc(2), 0, 2, 0).finally(() => file.close());
  return buffer.toString("hex") === "1f8b";
}

function refusal(reason: string, cause?: unknown): ServiceError {
  return new ServiceError("invalid", reason, { cause });
}

/** Throws at the end if anything was changed or cut off, so nothing that it gave counts until then. */
export async function* readArchive(path: string): AsyncGenerator<Entry> {
  // First, as a stream that fails before it is in the pipeline ends the process.
  const inflating = (await isGzipped(path)) ? [createGunzip()] : [];
  const files = extract();
  const stages = [createReadStream(path, { highWaterMark: 2 ** 20 }), ...inflating];
  // Its failure is met in the loop below.
  pipeline([...stages, files as unknown as NodeJS.WritableStream]).catch(() => {});
  const hash = createHash("sha256");
  let begun = false;
  try {
    for await (const file of files) {
      const { name, size } = file.header;
      if (!begun && name !== HEADER) break;
      begun = true;
      if (size > MAX_ENTRY_BYTES) throw refusal(`it is damaged: ${name} is larger than 256 MiB`);
      const entry = { name, content: await collect(file as AsyncIterable<Buffer>) };
      if (name === CHECKSUM) {
        if (entry.content.toString() === hash.digest("hex")) return;
        throw refusal("it is damaged: its checksum does not match");
      }
      addTo(hash, entry);
      yield entry;
    }
  } catch (cause) {
    if (isServiceError(cause) || (cause as NodeJS.ErrnoException).syscall) throw cause;
    if (begun) throw refusal("it is damaged or cut short", cause);
  }
  throw refusal(begun ? "it is cut short" : "it is not a file from `gatehouse backup`");
}

import { decoderFor } from "@/lib/resources/encoding";
import { ByteReader, type Chunks } from "./byte-reader";
import { NotARecordingError, type ReportDamage } from "./damage";
import type { SessionEvent } from "./event";
import { gunzip, startsLikeGzip, untilDamaged } from "./formats/gunzip";
import { startsLikeTar } from "./formats/tar";
import { startsLikeStream } from "./stream/part";
import { readStream, type ReadOptions } from "./stream/reader";

/** A recording's bytes, wherever they are. `read` starts afresh each time. */
export interface RecordingFile {
  name: string;
  read(): Chunks;
}

export type Format = "stream" | "tar" | "asciicast" | "event-lines";

/** Most recordings are no longer than this, and are then fetched just once. */
const HEAD_BYTES = 64 * 1024;

async function headOf(chunks: Chunks): Promise<Buffer> {
  const input = new ByteReader(chunks);
  try {
    return await input.read(HEAD_BYTES);
  } finally {
    await input.close();
  }
}

function formatOf(head: Buffer): Format {
  if (head.length === 0) throw new NotARecordingError("the file is empty");
  if (startsLikeStream(head)) return "stream";
  if (startsLikeTar(head)) return "tar";
  if (head.length >= 8 && head.readUIntBE(0, 6) === 0 && head.readUInt16BE(6) > 2) {
    throw new NotARecordingError(`its format is version ${head.readUInt16BE(6)}, and Gatehouse reads versions 1 and 2`);
  }
  const text = decoderFor(head).decode(head.subarray(0, 4096)).trimStart();
  if (/^(\d{4}-[^,\n]+,[^,\n]+,\{|\{[^\r\n]*"event"\s*:)/.test(text)) return "event-lines";
  if (/^\{[^]*"version"\s*:\s*\d/.test(text)) return "asciicast";
  throw new NotARecordingError("this is neither a Teleport recording nor an asciicast");
}

/** Tells the format by content alone. The file that it returns has any outer gzip taken off. */
export async function identify(
  given: RecordingFile,
  report: ReportDamage,
): Promise<{ format: Format; file: RecordingFile }> {
  const head = await headOf(given.read());
  const whole = head.length < HEAD_BYTES ? { name: given.name, read: () => [head] } : given;
  if (!startsLikeGzip(head)) return { format: formatOf(head), file: whole };
  const file = {
    name: given.name.replace(/\.gz$/i, ""),
    read: () => untilDamaged(gunzip(whole.read(), "The file"), report),
  };
  return { format: formatOf(await headOf(file.read())), file };
}

/** The events of a recording in any format. Throws `NotARecordingError` before the first, and reports damage after. */
export async function* readRecording(given: RecordingFile, options: ReadOptions): AsyncGenerator<SessionEvent[]> {
  const { report } = options;
  const { format, file } = await identify(given, report);
  if (format === "stream") {
    yield* readStream(file.read(), options);
  } else if (format === "asciicast") {
    const { readAsciicast } = await import("./formats/asciicast");
    yield* untilDamaged(readAsciicast(file.read(), report), report);
  } else if (format === "tar") {
    const { readLegacyTar } = await import("./formats/legacy-tar");
    yield* readLegacyTar(() => file.read(), report);
  } else {
    const { joinOutput, readEventLines } = await import("./formats/legacy");
    yield* joinOutput(readEventLines(file.read(), report), [], report);
  }
}

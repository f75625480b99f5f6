import { ByteReader, type Chunks } from "@/lib/recording/byte-reader";
import { DamageError, type ReportDamage } from "@/lib/recording/damage";
import { decoderFor, ENCODING_HEAD_BYTES, LineEnds, trimLine } from "@/lib/resources/encoding";

export { tryParseJson as parseJsonLine } from "@/lib/common/json";

const MAX_LINE_CHARACTERS = 16 * 2 ** 20;

export interface Line {
  number: number;
  text: string;
}

/** Decodes chunk by chunk, and the last bytes when called without one. Bytes that are no text are reported, once. */
function reportingDecoder(head: Uint8Array, report?: ReportDamage): (chunk?: Uint8Array) => string {
  // A strict decoder forgets the part of a character that it held when it fails, so it only keeps watch.
  const [lenient, strict] = [decoderFor(head), decoderFor(head, { fatal: true })];
  let isSound = true;
  return (chunk) => {
    const options = { stream: chunk !== undefined };
    try {
      if (isSound) strict.decode(chunk, options);
    } catch {
      isSound = false;
      report?.({
        code: "unsupported",
        message: `Some of the file is not ${strict.encoding.toUpperCase()} text, and shows as \ufffd.`,
      });
    }
    return lenient.decode(chunk, options);
  };
}

/** The lines of a text file that are not blank, whatever its encoding and line ends, a chunk's worth at a time. */
export async function* readLines(chunks: Chunks, report?: ReportDamage): AsyncGenerator<Line[]> {
  const input = new ByteReader(chunks);
  const lineEnds = new LineEnds();
  let number = 1;
  let rest = "";

  /** Stops at a line that is too long, and leaves it as the rest. */
  function split(piece: string): Line[] {
    const lines: Line[] = [];
    for (let start = 0; ; number++) {
      const end = piece.indexOf("\n", start);
      rest += piece.slice(start, end < 0 ? undefined : end);
      if (end < 0 || rest.length > MAX_LINE_CHARACTERS) return lines;
      const text = rest && trimLine(rest);
      if (text) lines.push({ number, text });
      rest = "";
      start = end + 1;
    }
  }

  try {
    const head = await input.read(ENCODING_HEAD_BYTES);
    input.unread(head);
    const decode = reportingDecoder(head, report);
    for await (const chunk of input.stream()) {
      yield split(lineEnds.convert(decode(chunk)));
      if (rest.length > MAX_LINE_CHARACTERS) {
        throw new DamageError("oversized", `Line ${number} is longer than 16 MiB, so it and the rest are missing.`);
      }
    }
    yield split(lineEnds.convert(`${decode()}\n`, { last: true }));
  } finally {
    await input.close();
  }
}

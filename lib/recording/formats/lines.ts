import { ByteReader, type Chunks } from "@/lib/recording/byte-reader";
import { DamageError, type ReportDamage } from "@/lib/recording/damage";
import { detectEncoding } from "@/lib/resources/text";

const MAX_LINE_CHARACTERS = 16 * 2 ** 20;

export interface Line {
  number: number;
  text: string;
}

/** Decodes chunk by chunk, and the last bytes when called without one. Bytes that are no text are reported, once. */
function decoderFor(head: Uint8Array, report?: ReportDamage): (chunk?: Uint8Array) => string {
  const encoding = detectEncoding(head);
  let decoder = new TextDecoder(encoding, { fatal: true });
  return (chunk) => {
    try {
      return decoder.decode(chunk, { stream: chunk !== undefined });
    } catch {
      report?.({
        code: "unsupported",
        message: `Some of the file is not ${encoding.toUpperCase()} text, and shows as \ufffd.`,
      });
      decoder = new TextDecoder(encoding);
      return decoder.decode(chunk, { stream: chunk !== undefined });
    }
  };
}

/** The lines of a text file that are not blank, whatever its encoding and line ends, a chunk's worth at a time. */
export async function* readLines(chunks: Chunks, report?: ReportDamage): AsyncGenerator<Line[]> {
  const input = new ByteReader(chunks);
  let number = 0;
  const numbered = (texts: string[]): Line[] =>
    texts.map((text) => ({ number: ++number, text: text.trim() })).filter(({ text }) => text && text !== "\x1a");
  try {
    const head = await input.read(2);
    input.unread(head);
    const decode = decoderFor(head, report);
    let rest = "";
    for await (const chunk of input.stream()) {
      const texts = (rest + decode(chunk)).split(/\r\n|\n|\r(?!$)/);
      rest = texts.pop()!;
      yield numbered(texts);
      if (rest.length > MAX_LINE_CHARACTERS) {
        throw new DamageError("oversized", `Line ${number + 1} is longer than 16 MiB, so it and the rest are missing.`);
      }
    }
    yield numbered([rest + decode()]);
  } finally {
    await input.close();
  }
}

export function parseJsonLine(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

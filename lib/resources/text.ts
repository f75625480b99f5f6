import type { Span } from "./diagnostic";
import { decoderFor, endBeforePadding, LineEnds } from "./encoding";

export { detectEncoding } from "./encoding";

/** Something wrong at an offset of a text. */
export interface TextProblem {
  code: string;
  message: string;
  hint?: string;
  start: number;
  end?: number;
}

export class TextError extends Error {
  override readonly name = "TextError";
  readonly problem: TextProblem;

  constructor(problem: TextProblem) {
    super(problem.message);
    this.problem = problem;
  }
}

interface Decoded {
  text: string;
  problem?: TextProblem;
}

const SAVE_AS_UTF8 = "save the file as UTF-8";
const MIXED_HINT = "PowerShell's > and >> write UTF-16; save each part as UTF-8 before joining them";

/** What gets handed over in place of a text file, by how it starts. */
const OTHER_FORMATS: [start: RegExp, message: string, hint: string][] = [
  [/^\x1f\ufffd\x08/, "this is compressed with gzip", "unpack it first"],
  [/^PK\x03\x04/, "this is a zip archive or an Office document", "give the text itself, as a plain file"],
  [/^%PDF-/, "this is a PDF document", "give the text itself, as a plain file"],
  [/^\{\\rtf/, "this is rich text (RTF)", "save it as plain text"],
  [/^\s*<(!doctype )?html/i, "this is a web page", "download the raw file; a sign-in page may have been in the way"],
  [/^\u00ef\u00bb\u00bf/, "this is UTF-8 that was read in another encoding and saved again", "use the original file"],
];

/** A file's text with `\n` line ends and no byte-order marks. With a problem, the text is only good for locating it. */
export function decodeText(input: string | Uint8Array): Decoded {
  const decoded: Decoded = typeof input === "string" ? { text: normalise(input) } : decodeBytes(input);
  const { text } = decoded;
  const [, message, hint] = OTHER_FORMATS.find(([start]) => start.test(text.slice(0, 100))) ?? [];
  const problem = message ? { code: "encoding", message, hint, start: 0 } : (decoded.problem ?? findControls(text));
  return problem ? { text, problem } : { text };
}

function decodeBytes(bytes: Uint8Array): Decoded {
  const strict = decoderFor(bytes, { fatal: true });
  const name = strict.encoding.toUpperCase();
  let text: string;
  let badAt: number | undefined;
  try {
    text = normalise(strict.decode(bytes));
  } catch {
    text = normalise(decoderFor(bytes).decode(bytes));
    badAt = Math.max(0, text.indexOf("\ufffd"));
  }
  // Any two bytes of ASCII make a character of UTF-16, so that decoding it proves nothing.
  if (name !== "UTF-8" && /[ -~\t\r\n]{24}\n$/.test(String.fromCharCode(...bytes.subarray(-25)))) {
    const message = `this starts as ${name} text and goes on as UTF-8`;
    return { text, problem: { code: "encoding", message, hint: MIXED_HINT, start: text.lastIndexOf("\n") + 1 } };
  }
  // A zero byte further up is nearer to the cause, and is reported next.
  if (badAt === undefined || text.lastIndexOf("\0", badAt) >= 0) return { text };
  const hint = text.includes("\0", badAt) ? MIXED_HINT : SAVE_AS_UTF8;
  return { text, problem: { code: "encoding", message: `this is not ${name} text`, hint, start: badAt } };
}

/** No format that is read here allows them, and each has a usual cause. */
function findControls(text: string): TextProblem | undefined {
  const code = "encoding";
  const zero = text.indexOf("\0");
  if (zero >= 0 && text.endsWith("\0\0")) {
    return { code, message: "this breaks off in zero bytes", hint: "the file was not written in full", start: zero };
  }
  if (zero >= 0) return { code, message: "this has a zero byte, as UTF-16 does", hint: MIXED_HINT, start: zero };
  const escape = text.indexOf("\x1b[");
  if (escape < 0) return undefined;
  return {
    code,
    message: "this has a terminal's colour codes",
    hint: "save the output without colours",
    start: escape,
  };
}

/** One `replace` over millions of matches would take many times the memory of the text. */
const PIECE_LENGTH = 2 ** 16;

function normalise(text: string): string {
  if (!text.includes("\r") && !text.includes("\ufeff")) return withoutPadding(text);
  const lineEnds = new LineEnds();
  const pieces: string[] = [];
  let previous = "\n";
  for (let at = 0; at < text.length; at += PIECE_LENGTH) {
    const piece = lineEnds.convert(text.slice(at, at + PIECE_LENGTH), { last: at + PIECE_LENGTH >= text.length });
    // Files joined with `cat` keep their marks.
    const unmarked = (previous + piece).replace(/\n\ufeff+/g, "\n");
    pieces.push(unmarked.slice(1));
    previous = unmarked.at(-1)!;
  }
  return withoutPadding(pieces.join(""));
}

/** Zeros from the middle of a line on are no padding: they stand for text that a crash has lost. */
function withoutPadding(text: string): string {
  const end = endBeforePadding(text);
  return text.startsWith("\0\0", end) && !/[\n}\]]/.test(text.charAt(end - 1)) ? text : text.slice(0, end);
}

/** Lines are counted up to the start of each block, as a list of them all could be larger than the text. */
const BLOCK_LENGTH = 512;

/** Turns offsets into spans. Lines are only counted once a span is asked for. */
export function spansOf(text: string): (start: number, end?: number) => Span {
  const blocks = [{ line: 1, lineStart: 0 }];

  function countOn(block: number, offset: number): { line: number; lineStart: number } {
    let { line, lineStart } = blocks[block]!;
    for (let at = block * BLOCK_LENGTH; at < offset; at++) {
      if (text.charCodeAt(at) !== 0x0a) continue;
      line++;
      lineStart = at + 1;
    }
    return { line, lineStart };
  }

  function placeOf(offset: number): { line: number; lineStart: number } {
    const block = Math.floor(Math.max(0, offset) / BLOCK_LENGTH);
    while (blocks.length <= block) blocks.push(countOn(blocks.length - 1, blocks.length * BLOCK_LENGTH));
    return countOn(block, offset);
  }

  return (start, end = Math.min(start + 1, text.length)) => {
    const { line, lineStart } = placeOf(start);
    return { line, column: start - lineStart + 1, endLine: placeOf(Math.max(start, end - 1)).line, start, end };
  };
}

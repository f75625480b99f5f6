import type { Span } from "./diagnostic";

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

/** Tells the encoding from a byte-order mark, or from the zero byte that UTF-16 puts beside an ASCII character. */
export function detectEncoding(bytes: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return "utf-16be";
  return "utf-8";
}

/** A file's text with `\n` line ends and no byte-order marks. With a problem, the text is only good for locating it. */
export function decodeText(input: string | Uint8Array): { text: string; problem?: TextProblem } {
  if (typeof input === "string") return { text: normalise(input) };
  const encoding = detectEncoding(input);
  try {
    return { text: normalise(new TextDecoder(encoding, { fatal: true }).decode(input)) };
  } catch {
    const text = normalise(new TextDecoder(encoding).decode(input));
    const message = `this is not ${encoding.toUpperCase()} text`;
    const start = Math.max(0, text.indexOf("\ufffd"));
    return { text, problem: { code: "encoding", message, hint: "save the file as UTF-8", start } };
  }
}

function normalise(text: string): string {
  const unix = text.includes("\r") ? text.replace(/\r{0,2}\n|\r/g, "\n") : text;
  // Files joined with `cat` keep their marks, and DOS tools end a file with Ctrl-Z.
  const unmarked = unix.includes("\ufeff") ? unix.replace(/(^|\n)\ufeff+/g, "$1") : unix;
  return unmarked.endsWith("\x1a") ? unmarked.slice(0, -1) : unmarked;
}

/** Turns offsets into spans. Lines are only counted once a span is asked for. */
export function spansOf(text: string): (start: number, end?: number) => Span {
  const lineStarts = [0];
  let counted = false;

  function lineAt(offset: number): number {
    let low = 0;
    for (let high = lineStarts.length; high - low > 1;) {
      const middle = (low + high) >>> 1;
      if (lineStarts[middle]! <= offset) low = middle;
      else high = middle;
    }
    return low + 1;
  }

  return (start, end = Math.min(start + 1, text.length)) => {
    if (!counted) for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) lineStarts.push(at + 1);
    counted = true;
    const line = lineAt(start);
    return { line, column: start - lineStarts[line - 1]! + 1, endLine: lineAt(Math.max(start, end - 1)), start, end };
  };
}

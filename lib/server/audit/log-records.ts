/** Cuts a log into the texts of its events, without parsing them. A streaming parser would stop at the first bad one. */
import { isUtf8 } from "node:buffer";
import { trimLine } from "@/lib/resources/encoding";
import { MAX_EVENT_BYTES } from "./limits";
import { DamagedInputError, peek, plainBytes } from "./log-bytes";

export interface LogRecord {
  /** Where it starts, counted from 1. */
  line: number;
  text: string;
  /** Why it cannot be an event, if that is already known. */
  problem?: string;
}

const NEWLINE = 0x0a;
const [QUOTE, BACKSLASH, COMMA, OPEN_BRACE, CLOSE_BRACE, OPEN_BRACKET, CLOSE_BRACKET] = Buffer.from('"\\,{}[]');
const BYTE_ORDER_MARK = Buffer.from("\ufeff");

/** An array, or an object that goes on past its first line. Anything else is read line by line. */
const STRUCTURED = /^\s*(\[\s*([{\]"]|null|\d+\s*,)|\{(.*[,{[])?[ \t\r]*\n\s*["}])/;

abstract class Splitter {
  readonly records: LogRecord[] = [];
  line = 1;
  private pieces: Buffer[] = [];
  protected size = 0;

  abstract feed(chunk: Buffer): void;
  abstract end(): void;

  /** Holds the start of a record until its end comes, but never much more than an event may have. */
  protected keep(piece: Buffer): void {
    // A log that was emptied under its writer starts with as many zeros as it had bytes.
    let start = 0;
    while (this.size === 0 && piece[start] === 0) start++;
    const bytes = start === 0 ? piece : piece.subarray(start);
    if (bytes.length === 0) return;
    if (this.size <= MAX_EVENT_BYTES) this.pieces.push(bytes);
    this.size += bytes.length;
  }

  protected emit(line: number, last: Buffer = Buffer.alloc(0)): void {
    this.keep(last);
    const bytes = this.pieces.length === 1 ? this.pieces[0]! : Buffer.concat(this.pieces);
    const text = trimLine(bytes.toString("utf8", 0, MAX_EVENT_BYTES));
    if (this.size > MAX_EVENT_BYTES)
      this.records.push({ line, text, problem: `larger than ${MAX_EVENT_BYTES / 2 ** 20} MiB` });
    else if (!isUtf8(bytes))
      this.records.push({ line, text: bytes.toString("latin1").trim(), problem: "not UTF-8 text" });
    else if (text !== "") this.records.push({ line, text });
    this.pieces = [];
    this.size = 0;
  }
}

class LineSplitter extends Splitter {
  feed(chunk: Buffer): void {
    let start = 0;
    for (let end = chunk.indexOf(NEWLINE); end >= 0; end = chunk.indexOf(NEWLINE, (start = end + 1))) {
      if (end > start || this.size > 0) this.emit(this.line, chunk.subarray(start, end));
      this.line++;
    }
    this.keep(chunk.subarray(start));
  }

  end(): void {
    this.emit(this.line);
  }
}

/** Gives the top-level values of JSON, and for an array its items. */
class ValueSplitter extends Splitter {
  private inArray = false;
  /** The line of the value being read, or 0 between values. */
  private valueLine = 0;
  private depth = 0;
  private previous = 0;
  private inString = false;
  private escaped = false;

  feed(chunk: Buffer): void {
    let start = 0;
    for (let at = 0; at < chunk.length; at++) {
      const byte = chunk[at]!;
      if (byte === NEWLINE) this.line++;
      // Outside an array, a brace in the first column starts an event, even if the one before was never closed.
      if (byte === OPEN_BRACE && this.previous === NEWLINE && this.valueLine !== 0 && !this.inArray) {
        this.emit(this.valueLine, chunk.subarray(start, at));
        [this.valueLine, this.depth] = [0, 0];
      }
      this.previous = byte;
      if (this.valueLine === 0) {
        if (!this.startsValue(byte)) continue;
        [this.valueLine, start] = [this.line, at];
      }
      const end = this.follow(byte);
      if (end === undefined) continue;
      this.emit(this.valueLine, chunk.subarray(start, at + end));
      this.valueLine = 0;
      if (end === 0 && byte === CLOSE_BRACKET) this.inArray = false;
    }
    if (this.valueLine !== 0) this.keep(chunk.subarray(start));
  }

  end(): void {
    if (this.valueLine !== 0) this.emit(this.valueLine);
    else if (this.inArray) this.records.push({ line: this.line, text: "", problem: "the file ends inside its array" });
  }

  private startsValue(byte: number): boolean {
    if (byte <= 0x20 || byte === COMMA || BYTE_ORDER_MARK.includes(byte)) return false;
    if (byte !== (this.inArray ? CLOSE_BRACKET : OPEN_BRACKET)) return true;
    this.inArray = !this.inArray;
    return false;
  }

  /** If the value ends here: 1 when this byte is part of it, 0 when it is not. */
  private follow(byte: number): 0 | 1 | undefined {
    if (this.inString && byte !== NEWLINE) {
      this.inString = this.escaped || byte !== QUOTE;
      this.escaped = !this.escaped && byte === BACKSLASH;
      return undefined;
    }
    // No string goes on past its line, so a lost quote does not swallow the events after it.
    this.inString = byte === QUOTE;
    if (byte === OPEN_BRACE || byte === OPEN_BRACKET) this.depth++;
    else if (this.depth === 0) return byte === COMMA || byte === NEWLINE || byte === CLOSE_BRACKET ? 0 : undefined;
    else if ((byte === CLOSE_BRACE || byte === CLOSE_BRACKET) && --this.depth === 0) return 1;
    return undefined;
  }
}

/** JSON lines, the old `utc_date,action,json` lines, or JSON arrays and objects; in UTF-8, -16 or -32; gzipped or not. */
export async function* readRecords(input: AsyncIterable<Uint8Array>): AsyncGenerator<LogRecord[]> {
  const [head, chunks] = await peek(plainBytes(input), 4096);
  const splitter = STRUCTURED.test(head.toString("utf8", 0, 4096)) ? new ValueSplitter() : new LineSplitter();
  let damage: LogRecord[] = [];
  try {
    for await (const chunk of chunks) {
      splitter.feed(chunk);
      yield splitter.records.splice(0);
    }
  } catch (error) {
    if (!(error instanceof DamagedInputError)) throw error;
    damage = [{ line: splitter.line, text: "", problem: error.message }];
  }
  splitter.end();
  yield [...splitter.records, ...damage];
}

/** From the bytes of a file as it was saved to text, whole or a chunk at a time. */

/** How much of a file's start `decoderFor` looks at. */
export const ENCODING_HEAD_BYTES = 8;

export type Decoder = Pick<TextDecoder, "encoding"> & {
  decode(bytes?: Uint8Array, options?: TextDecodeOptions): string;
};

/** Tells the encoding from a byte-order mark, or from the zero byte that UTF-16 puts beside an ASCII character. */
export function detectEncoding(bytes: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return "utf-16be";
  return "utf-8";
}

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

function isCharacter(point: number): boolean {
  return point < 0xd800 || (point > 0xdfff && point <= 0x10ffff);
}

function startsLikeUtf32(head: Uint8Array, littleEndian: boolean): boolean {
  if (head.length < 4) return false;
  const [first, second] = [0, head.length < 8 ? 0 : 4].map((at) => viewOf(head).getUint32(at, littleEndian));
  return first === 0xfeff || (first! > 0 && first! < 0x80 && isCharacter(second!));
}

/** PowerShell and .NET can write it, and `TextDecoder` cannot read it. */
class Utf32Decoder implements Decoder {
  #held = new Uint8Array();
  #begun = false;

  constructor(
    readonly encoding: "utf-32le" | "utf-32be",
    private readonly fatal: boolean,
  ) {}

  decode(chunk: Uint8Array = new Uint8Array(), { stream = false }: TextDecodeOptions = {}): string {
    const bytes = new Uint8Array(this.#held.length + chunk.length);
    bytes.set(this.#held);
    bytes.set(chunk, this.#held.length);
    const end = bytes.length - (bytes.length % 4);
    this.#held = bytes.slice(end);

    const view = viewOf(bytes);
    const pieces: string[] = [];
    for (let at = 0; at < end;) {
      const points: number[] = [];
      for (; at < end && points.length < 4096; at += 4) {
        const point = view.getUint32(at, this.encoding === "utf-32le");
        if (this.#begun || point !== 0xfeff) points.push(isCharacter(point) ? point : this.#replacement());
        this.#begun = true;
      }
      pieces.push(String.fromCodePoint(...points));
    }
    if (!stream && this.#held.length > 0) pieces.push(String.fromCodePoint(this.#replacement()));
    return pieces.join("");
  }

  #replacement(): number {
    if (this.fatal) throw new TypeError(`The data is not valid for ${this.encoding}`);
    return 0xfffd;
  }
}

/** For UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. */
export function decoderFor(head: Uint8Array, { fatal = false } = {}): Decoder {
  if (startsLikeUtf32(head, true)) return new Utf32Decoder("utf-32le", fatal);
  if (startsLikeUtf32(head, false)) return new Utf32Decoder("utf-32be", fatal);
  return new TextDecoder(detectEncoding(head), { fatal });
}

/** Turns every kind of line end into `\n`, wherever the pieces of the text end. */
export class LineEnds {
  #held = "";

  get isHolding(): boolean {
    return this.#held !== "";
  }

  convert(piece: string, { last = false } = {}): string {
    const text = this.#held + piece;
    this.#held = last ? "" : /\r*$/.exec(text.slice(-2))![0];
    // A file that was converted for Windows twice has two CRs before each LF.
    return text.slice(0, text.length - this.#held.length).replace(/\r{1,2}\n|\r/g, "\n");
  }
}

/** Where a text ends, without the Ctrl-Z of DOS tools and the zeros that fill up a block. */
export function endBeforePadding(text: string): number {
  let end = text.length;
  for (let at = end - 1; at >= 0 && "\0\x1a\n".includes(text[at]!); at--) if (text[at] !== "\n") end = at;
  return end;
}

/** A line of a log without what is around it: spaces, byte-order marks, and the zeros that a crash or a rotation leaves. */
export function trimLine(line: string): string {
  const start = line.search(/[^\s\0\x1a]/);
  return start < 0 ? "" : line.slice(start, endBeforePadding(line)).trimEnd();
}

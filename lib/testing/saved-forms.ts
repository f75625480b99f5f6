import fc from "fast-check";

const MARK = "\ufeff";

const utf8 = (text: string) => Buffer.from(text);
const utf16 = (text: string) => Buffer.from(text, "utf16le");
const utf32 = (text: string) => Buffer.from(Uint32Array.from([...text], (each) => each.codePointAt(0)!).buffer);
const windows = (text: string) => text.replaceAll("\n", "\r\n");

/** Ways to save a text that must not change what it means. The text starts in ASCII and ends with a line break. */
export const SAVED_FORMS: [name: string, save: (text: string) => Buffer][] = [
  ["UTF-8", utf8],
  ["UTF-8 with a mark", (text) => utf8(MARK + text)],
  ["files with marks, joined", (text) => utf8(text.replace(/[^\n]*\n/g, `${MARK}$&`))],
  ["CRLF", (text) => utf8(windows(text))],
  ["CRLF twice over", (text) => utf8(windows(windows(text)))],
  ["CR alone", (text) => utf8(text.replaceAll("\n", "\r"))],
  ["UTF-16 from PowerShell's >", (text) => utf16(MARK + windows(text))],
  ["UTF-16 without a mark", utf16],
  ["big-endian UTF-16", (text) => utf16(MARK + text).swap16()],
  ["big-endian UTF-16 without a mark", (text) => utf16(text).swap16()],
  ["UTF-32", (text) => utf32(MARK + windows(text))],
  ["UTF-32 without a mark", utf32],
  ["big-endian UTF-32", (text) => utf32(MARK + text).swap32()],
  ["big-endian UTF-32 without a mark", (text) => utf32(text).swap32()],
  ["Ctrl-Z at the end", (text) => utf8(`${text}\x1a\x1a\r\n`)],
  ["zeros at the end", (text) => utf8(text + "\0".repeat(100))],
];

export const savedForm = fc.constantFrom(...SAVED_FORMS).map(([, save]) => save);

/** A way to cut bytes or text into pieces, some of them empty. */
export const cutting = fc.array(fc.nat(40), { maxLength: 8 }).chain((sizes) =>
  fc.integer({ min: 1, max: 40 }).map((last) => {
    const cycle = [...sizes, last];
    const cut = <Whole extends Uint8Array | string>(whole: Whole): Whole[] => {
      const pieces: Whole[] = [];
      for (let at = 0; at < whole.length;) {
        pieces.push(whole.slice(at, (at += cycle[pieces.length % cycle.length])) as Whole);
      }
      return pieces;
    };
    return Object.assign(cut, { [fc.toStringMethod]: () => `pieces of ${cycle}` });
  }),
);

/** A way to spoil a file: some bytes are put in place of others, and it may be cut short. */
export const spoiling = fc
  .record({ at: fc.nat(), lost: fc.nat(8), put: fc.uint8Array({ maxLength: 4 }), isCut: fc.boolean() })
  .map((change) => {
    const spoil = (bytes: Uint8Array) => {
      const at = change.at % (bytes.length + 1);
      const rest = change.isCut ? [] : [bytes.subarray(at + change.lost)];
      return Buffer.concat([bytes.subarray(0, at), change.put, ...rest]);
    };
    return Object.assign(spoil, { [fc.toStringMethod]: () => fc.stringify(change) });
  });

/** Text that is strung together from these pieces. */
export function textFrom(pieces: Iterable<string>, maxLength = 12) {
  return fc.string({ unit: fc.constantFrom(...pieces), maxLength, size: "max" });
}

/** JSON that keeps integers past 2^53, such as `metadata.id`, which the built-in functions round or refuse. */
import { decodeJson, endOfString } from "@/lib/common/json";
import { countEntries, isRecord, setOwn, type Value } from "./value";

// Released from this module, so programs may import it here.
export { endOfString };

// Big integers cross the built-in functions as strings with a prefix that no input can guess.
const BIG = `bigint:${Math.random().toString(36).slice(2)}:`;
const MARKED = new RegExp(`"${BIG}([-+.e\\d]+)"`, "g");
const MAYBE_BIG = /(?:^|[\s:,[])-?\d{16}/;

/** `JSON.parse`, with a `bigint` for each integer that a `number` would round. */
export function parseJson(text: string): Value {
  if (!MAYBE_BIG.test(text)) return decodeJson(text) as Value;
  const token = /"|-?\d[\d.eE+-]*/g;
  let marked = "";
  let copied = 0;
  for (let match = token.exec(text); match; match = token.exec(text)) {
    if (match[0] === '"') token.lastIndex = endOfString(text, match.index);
    else if (/^-?[1-9]\d{15,999}$/.test(match[0]) && !Number.isSafeInteger(Number(match[0]))) {
      marked += `${text.slice(copied, match.index)}"${BIG}${match[0]}"`;
      copied = token.lastIndex;
    }
  }
  return copied === 0 ? (decodeJson(text) as Value) : unmark(decodeJson(marked + text.slice(copied)) as Value);
}

function unmark(value: Value): Value {
  if (typeof value === "string") return value.startsWith(BIG) ? BigInt(value.slice(BIG.length)) : value;
  if (Array.isArray(value)) return value.map(unmark);
  if (isRecord(value)) {
    for (const key of Object.keys(value)) {
      if (key.startsWith(BIG)) throw new SyntaxError("A key in JSON must be a string");
      setOwn(value, key, unmark(value[key]!));
    }
  }
  return value;
}

/** Whether parsing has dropped a key that came twice, which `JSON.parse` does without a word. */
export function repeatsKey(text: string, parsed: Value): boolean {
  let written = 0;
  for (let at = 0; at < text.length; at++) {
    if (text[at] === '"') at = endOfString(text, at) - 1;
    else if (text[at] === ":") written++;
  }
  return written > countEntries(parsed, { inLists: false });
}

/** `JSON.stringify` for values from `parseJson` or the reader. `tctl` indents by 4. */
export function toJson(value: unknown, indent?: number): string {
  const text = JSON.stringify(value, (_key, item: unknown) => (isBig(item) ? BIG + formatNumber(item) : item), indent);
  return text.includes(BIG) ? text.replace(MARKED, "$1") : text;
}

function isBig(value: unknown): value is number | bigint {
  return typeof value === "bigint" || (Number.isInteger(value) && !Number.isSafeInteger(value));
}

/** A large `number` gets an exponent, as its digits alone would be read back as an exact integer. */
export function formatNumber(value: number | bigint): string {
  return typeof value === "number" && isBig(value) ? value.toExponential() : String(value);
}

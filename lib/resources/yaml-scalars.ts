/** What unquoted text means to go-yaml v2, Teleport's parser: YAML 1.1 without dates and base 60, and with `0o17`. */

export type Scalar = null | boolean | number | bigint | string;

function spellings(value: Scalar, ...words: string[]): [string, Scalar][] {
  return words.flatMap((word) =>
    [word, word.toUpperCase(), word.replace(/[a-z]/, (first) => first.toUpperCase())].map(
      (spelling): [string, Scalar] => [spelling, value],
    ),
  );
}

const WORDS = new Map<string, Scalar>([
  ...spellings(true, "y", "yes", "on", "true"),
  ...spellings(false, "n", "no", "off", "false"),
  ...spellings(null, "", "~", "null"),
  ...spellings(Infinity, ".inf", "+.inf"),
  ...spellings(-Infinity, "-.inf"),
  [".nan", NaN],
  [".NaN", NaN],
  [".NAN", NaN],
]);
const LONGEST_WORD = 5;

const INTEGER = /^([-+]?)(0x[\da-f]{1,16}|0o?[0-7]{1,22}|0b[01]{1,64}|0|[1-9]\d{0,999})$/i;
const FLOAT = /^[-+]?(\.\d+|\d+(\.\d*)?)(e[-+]?\d+)?$/i;

export function resolvePlain(text: string): Scalar {
  const word = text.length <= LONGEST_WORD ? WORDS.get(text) : undefined;
  if (word !== undefined) return word;
  if (!"+-.0123456789".includes(text[0]!)) return text;

  const digits = text.startsWith(".") ? text : text.replaceAll("_", "");
  const [, sign, magnitude] = INTEGER.exec(digits) ?? [];
  if (magnitude !== undefined) {
    const integer = BigInt(magnitude.replace(/^0(?=\d)/, "0o")) * (sign === "-" ? -1n : 1n);
    return Number.isSafeInteger(Number(integer)) ? Number(integer) : integer;
  }
  // Out of range stays text, which spares a commit hash such as 12e4567.
  return FLOAT.test(digits) && Number.isFinite(Number(digits)) ? Number(digits) : text;
}

/** The string that a key becomes on its way to JSON. */
export function keyName(key: NonNullable<Scalar>, written: string): string {
  const isFloat = typeof key === "number" && !INTEGER.test(written.replaceAll("_", ""));
  return isFloat && Number.isFinite(Math.fround(key)) ? formatFloat32(key) : String(key);
}

/** Go's `strconv.FormatFloat(value, 'g', -1, 32)`. */
function formatFloat32(value: number): string {
  let precision = 1;
  while (Math.fround(Number(value.toPrecision(precision))) !== Math.fround(value)) precision++;
  const shortest = Number(value.toPrecision(precision));
  const size = Math.abs(shortest);
  if (size === 0 || (size >= 1e-4 && size < 1e6)) return String(shortest);
  return shortest.toExponential().replace(/e([-+])(\d)$/, "e$10$2");
}

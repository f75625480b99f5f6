import fc from "fast-check";

export { seeded } from "@/lib/testing/seeded";

/** Every string of up to `length` characters of the alphabet. */
export function allWords(alphabet: string, length: number): string[] {
  const words = [""];
  for (const word of words) if ([...word].length < length) words.push(...[...alphabet].map((letter) => word + letter));
  return words;
}

const ATOMS = [
  "a",
  "b",
  "a",
  "b",
  "-",
  ".",
  "[ab]",
  "[^a]",
  "\\w",
  "\\W",
  "\\n",
  "\\pL",
  "\\p{Lu}",
  "k",
  "K",
  "[[:lower:]]",
  "",
];
const ASSERTIONS = ["^", "$", "\\b", "\\B", "\\A", "\\z"];
const REPEATS = ["*", "+", "?", "*?", "+?", "??", "{2}", "{1,2}", "{0,2}?", "{2,}"];

/** Valid RE2 source, with groups, flags, assertions and every kind of repeat. */
export const regexSource = fc.letrec<{ regex: string }>((tie) => ({
  regex: fc.oneof(
    { maxDepth: 4, depthSize: "large" },
    fc.constantFrom(...ATOMS, ...ATOMS, ...ASSERTIONS),
    fc.array(tie("regex"), { minLength: 2, maxLength: 3 }).map((parts) => parts.join("")),
    fc.tuple(tie("regex"), tie("regex")).map(([left, right]) => `(?:${left}|${right})`),
    fc.tuple(tie("regex"), fc.constantFrom(...REPEATS)).map(([inner, repeat]) => `(?:${inner})${repeat}`),
    fc
      .tuple(fc.constantFrom("", "", "", "?i:", "?s:", "?m:", "?U:"), tie("regex"))
      .map(([flags, inner]) => `(${flags}${inner})`),
  ),
})).regex;

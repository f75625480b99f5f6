import { cached } from "./budget";
import { allOf, matching, type Language } from "./language";
import type { Automaton } from "./machine";
import type { Range } from "./ranges";

const FAVOURITES = Array.from(
  "xabcdefghijklmnopqrstuvwyz1234567890ABCDEFGHIJKLMNOPQRSTUVWXYZ-_.:/@+é日α",
  (character) => character.codePointAt(0)!,
);
const FIRST_VISIBLE = 0x21;

/** What a sample should look like, best first: a tidy name, then anything visible. */
const LOOKS = ["^[A-Za-z0-9]+([-._@/:][A-Za-z0-9]+)*$", String.raw`^[^\x00-\x20\x7f-\xa0]+$`];

/** The most readable character of a range, and how it ranks. */
export function nicestIn({ lo, hi }: Range): { character: string; rank: number } {
  const rank = FAVOURITES.findIndex((point) => lo <= point && point <= hi);
  const point = FAVOURITES[rank] ?? Math.min(hi, Math.max(lo, FIRST_VISIBLE));
  const fallbackRank = FAVOURITES.length + (point < FIRST_VISIBLE ? 1 : 0);
  return { character: String.fromCodePoint(point), rank: rank < 0 ? fallbackRank : rank };
}

function shortestWord(automaton: Automaton): string | undefined {
  const words = new Map([[0, ""]]);
  for (const [state, word] of words) {
    if (automaton.accepts(state)) return word;
    const steps = automaton
      .edges(state)
      .filter(({ to }) => !words.has(to))
      .map((edge) => ({ ...nicestIn(edge), to: edge.to }));
    for (const { character, to } of steps.sort((a, b) => a.rank - b.rank))
      if (!words.has(to)) words.set(to, word + character);
  }
  return undefined;
}

function anyWord(language: Language): string | undefined {
  return language.words ? language.words[0] : cached(`word ${language.id}`, () => shortestWord(language.automaton()));
}

export function isEmpty(language: Language): boolean {
  return anyWord(language) === undefined;
}

/** A short, readable string of the language, or undefined when it has none. */
export function sample(language: Language): string | undefined {
  const shortest = anyWord(language);
  if (shortest === undefined) return undefined;
  for (const source of LOOKS) {
    const look = matching(source);
    const word = look.has(shortest) ? shortest : anyWord(allOf([language, look]));
    if (word !== undefined) return word;
  }
  return shortest;
}

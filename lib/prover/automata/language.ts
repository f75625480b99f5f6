import { patternKind, patternRegex } from "@/lib/language/pattern";
import { compileRegex } from "@/lib/language/regex";
import { cached } from "./budget";
import { product, runs, wordsAutomaton, type Automaton } from "./machine";
import { minimized } from "./minimize";
import { regexAutomaton } from "./regex-automaton";

/** A regular set of strings. Asking for the same one twice gives the same object, so work on it is shared. */
export interface Language {
  id: number;
  /** For comments in the SMT-LIB text. */
  description: string;
  /** All of its strings, when they are known to be few. */
  words?: readonly string[];
  /** What it is the complement of. */
  opposite?: Language;
  has(word: string): boolean;
  automaton(): Automaton;
}

/** A regex with no more strings than this is handled as a list of them. */
const MOST_LISTED_WORDS = 64;
const MOST_LISTING_STEPS = 1_000;
const MOST_SEPARATE_COMPLEMENTS = 6;
const LONGEST_DESCRIPTION = 200;

let lastId = 0;

type Definition = Pick<Language, "description" | "automaton"> & Partial<Pick<Language, "words" | "opposite" | "has">>;

export function defineLanguage(key: string, define: () => Definition): Language {
  return cached(`language ${key}`, () => {
    const definition = define();
    let built: Automaton | undefined;
    const automaton = (): Automaton => (built ??= definition.automaton());
    const description = definition.description.slice(0, LONGEST_DESCRIPTION);
    return { has: (word) => runs(automaton(), word), ...definition, id: (lastId += 1), description, automaton };
  });
}

export function oneOf(values: Iterable<string>): Language {
  const members = new Set(values);
  const words = [...members].sort();
  const key = JSON.stringify(words);
  return defineLanguage(key, () => ({
    description: key,
    words,
    has: (word) => members.has(word),
    automaton: () => wordsAutomaton(words),
  }));
}

export const nothing = (): Language => oneOf([]);
export const everything = (): Language => complement(nothing());
export const nonEmpty = (): Language => complement(oneOf([""]));

/** The strings of a language, if a short walk finds them all. */
export function listWords(automaton: Automaton): string[] | undefined {
  const words: string[] = [];
  const pending = [{ state: 0, word: "" }];
  for (const { state, word } of pending) {
    if (automaton.accepts(state) && words.push(word) > MOST_LISTED_WORDS) return undefined;
    for (const { lo, hi, to } of automaton.edges(state)) {
      if (hi - lo >= MOST_LISTED_WORDS || pending.length > MOST_LISTING_STEPS) return undefined;
      for (let point = lo; point <= hi; point += 1)
        pending.push({ state: to, word: word + String.fromCodePoint(point) });
    }
  }
  return words;
}

/** The strings in which a regex finds a match. Throws a `LanguageError` if it does not compile. */
export function matching(source: string): Language {
  return cached(`matching ${source}`, () => {
    const regex = compileRegex(source);
    const automaton = regexAutomaton(regex);
    const words = /[*+]/.test(source) ? undefined : listWords(automaton);
    if (words) return oneOf(words);
    return defineLanguage(`regex ${source}`, () => ({
      description: source,
      has: (word) => regex.test(word),
      automaton: () => automaton,
    }));
  });
}

/** The strings that a literal, a glob or a `^…$` regex matches. */
export function patternLanguage(pattern: string): Language {
  return patternKind(pattern) === "literal" ? oneOf([pattern]) : matching(patternRegex(pattern));
}

/** For feeding a transducer, which multiplies whatever states it is given. */
export function smallAutomaton(language: Language): Automaton {
  return cached(`minimal ${language.id}`, () => minimized(language.automaton()));
}

export function complement(language: Language): Language {
  return (
    language.opposite ??
    defineLanguage(`not ${language.id}`, () => ({
      description: `not ${language.description}`,
      opposite: language,
      has: (word) => !language.has(word),
      automaton: () =>
        product(
          [language.automaton()],
          ([accepted]) => !accepted,
          () => true,
        ),
    }))
  );
}

/**
 * By halves, minimizing each. A plain product of globs such as `*prod*` would keep track of which ones have matched,
 * and double in size with each.
 */
function union(automata: readonly Automaton[]): Automaton {
  const half = automata.length >> 1;
  const parts =
    half < 2 ? automata : [automata.slice(0, half), automata.slice(half)].map((part) => minimized(union(part)));
  const some = (flags: boolean[]): boolean => flags.includes(true);
  return product(parts, some, some);
}

function intersection(automata: readonly Automaton[]): Automaton {
  const every = (flags: boolean[]): boolean => !flags.includes(false);
  return product(automata, every, every);
}

function combine(quantifier: "every" | "some", members: readonly Language[]): Language {
  const parts = [...new Set(members)].sort((a, b) => a.id - b.id);
  if (parts.length === 1) return parts[0]!;

  return defineLanguage(`${quantifier} ${parts.map(({ id }) => id).join()}`, () => ({
    description: parts.map(({ description }) => description).join(quantifier === "every" ? " and " : " or "),
    has: (word) => parts[quantifier]((part) => part.has(word)),
    automaton: () => (quantifier === "every" ? intersection : union)(parts.map((part) => part.automaton())),
  }));
}

export function allOf(languages: readonly Language[]): Language {
  const listed = languages.find(({ words }) => words)?.words;
  if (listed) return oneOf(listed.filter((word) => languages.every((language) => language.has(word))));
  // "None of these" goes through `union`, which stays small where a product of the complements would not.
  const excluded = languages.flatMap(({ opposite }) => opposite ?? []);
  if (excluded.filter(({ words }) => !words).length > MOST_SEPARATE_COMPLEMENTS) {
    return combine("every", [...languages.filter(({ opposite }) => !opposite), complement(anyOf(excluded))]);
  }
  return languages.length > 0 ? combine("every", languages) : everything();
}

export function anyOf(languages: readonly Language[]): Language {
  const words = languages.flatMap((language) => language.words ?? []);
  const open = languages.filter((language) => !language.words);
  return combine("some", words.length > 0 || open.length === 0 ? [oneOf(words), ...open] : open);
}

import fc from "fast-check";
import { RE2JS } from "re2js";
import { describe, expect, test } from "vitest";
import { isWellSpelled, principalLists } from "@/lib/rbac/principals";
import { wellSpelled } from "../encoding/principals";
import { allWords, regexSource, seeded } from "../testing/patterns";
import { applyChain, image, imageUnlike, preimage, type Chain } from "./chain";
import { allOf, anyOf, matching, oneOf } from "./language";
import { runs } from "./machine";
import { partition } from "./partition";
import { regexAutomaton } from "./regex-automaton";
import { isEmpty, sample } from "./sample";
import { affix, AS_GLOB, AS_PREFIX, CUT_AT_SIGN, EMAIL_LOCAL, globAround, LOWER, replace, UPPER } from "./steps";

// U+212A, the Kelvin sign, folds to k.
const WORDS = [...allWords("ab-\n", 4), ...allWords("ak\u212aK😀é", 2)];
const SHORT_WORDS = allWords("ab-\n", 3);

test("a regex's automaton accepts what re2js finds a match in", () => {
  fc.assert(
    fc.property(regexSource, (source) => {
      const regex = RE2JS.compile(source);
      const automaton = regexAutomaton(regex);
      expect(WORDS.filter((word) => runs(automaton, word) !== regex.test(word))).toEqual([]);
    }),
    seeded(400),
  );
});

test("every string falls in a class of the partition, and a sample is in its language", () => {
  fc.assert(
    fc.property(fc.array(regexSource, { minLength: 2, maxLength: 3 }), (sources) => {
      const languages = sources.map((source) => matching(`^${source}$`));
      const signatures = partition(languages)!.map(({ members }) => String(members));
      const regexes = sources.map((source) => RE2JS.compile(`^${source}$`));
      expect(WORDS.filter((word) => !signatures.includes(String(regexes.map((regex) => regex.test(word)))))).toEqual(
        [],
      );

      const inAll = (word: string) => regexes.every((regex) => regex.test(word));
      const word = sample(allOf(languages));
      expect(word === undefined ? !WORDS.some(inAll) : inAll(word)).toBe(true);
    }),
    seeded(150),
  );
});

test("a union, which is minimized as it is built, accepts what any of its parts does", () => {
  fc.assert(
    fc.property(fc.array(regexSource, { minLength: 4, maxLength: 6 }), (sources) => {
      const parts = sources.map((source) => matching(`^${source}b*$`));
      const automaton = anyOf(parts).automaton();
      expect(WORDS.filter((word) => runs(automaton, word) !== parts.some((part) => part.has(word)))).toEqual([]);
    }),
    seeded(40),
  );
});

/** Whether the transducer gives exactly what the evaluator's function does, for one input. */
function agrees(chain: Chain, word: string): boolean {
  const expected = applyChain(chain, word);
  const made = image(chain, oneOf([word]), "over");
  const words = expected.words ?? SHORT_WORDS.filter((candidate) => expected.has(candidate));
  const extra = partition([made, expected])!.some(
    ({ members: [inMade, inExpected], sample }) => inMade && !inExpected && !words.includes(sample),
  );
  return words.every((result) => made.has(result) && preimage(chain, oneOf([result]), "over").has(word)) && !extra;
}

describe("transducers", () => {
  const replacement = fc.constantFrom("$1", "x", "", "$0", "<$1>", "$1-$2", "${1}b$3", "a$2");

  test("regexp.replace writes what the regex engine does, or is marked inexact", () => {
    fc.assert(
      fc.property(regexSource, replacement, (source, to) => {
        const step = replace(source, to);
        const sound = (word: string) =>
          (applyChain([step], word).words ?? []).every((made) => image([step], oneOf([word]), "over").has(made));
        expect(SHORT_WORDS.filter((word) => !(step.under === undefined ? agrees([step], word) : sound(word)))).toEqual(
          [],
        );
      }),
      seeded(80),
    );
  });

  test.each([
    ["upper", [UPPER], ["aé", "ß", "ǆ", "ᾀ"]],
    ["lower", [LOWER], ["AÉ", "İ", "Σ"]],
    ["an affix and a glob", [affix("a*", "-"), AS_GLOB], ["b", "*", "a*b"]],
    ["a glob around a plain value", [globAround("*a", "-*")], ["b", "ab"]],
    ["a lone star", [AS_GLOB], ["*", "**"]],
    ["a prefix", [AS_PREFIX], ["", "ab"]],
    ["a cut at @", [CUT_AT_SIGN], ["a@b@c", "junk", "@"]],
  ])("%s is exact", (_, chain, words) => {
    expect(words.filter((word) => !agrees(chain, word))).toEqual([]);
  });

  test("email.local lies between its two bounds", () => {
    const pieces = fc.constantFrom("a", "b.c", "@", "@x", ".", " ", "<", ">", '"', "(", ")", ":", ";", "\\", "\n", "é");
    fc.assert(
      fc.property(fc.array(pieces, { maxLength: 7 }), (parts) => {
        const address = oneOf([parts.join("")]);
        const made = EMAIL_LOCAL.apply(parts.join("")) as string;
        expect(image([EMAIL_LOCAL], address, "over").has(made)).toBe(true);
        expect([undefined, made]).toContain(sample(image([EMAIL_LOCAL], address, "under")));
      }),
      seeded(600),
    );
  });

  test("subtracting one chain from another loses no pair that only the first has", () => {
    const step = fc.oneof(
      fc
        .tuple(fc.constantFrom("", "a", "ab", "*"), fc.constantFrom("", "b", "-*"))
        .map(([prefix, suffix]) => [affix(prefix, suffix), AS_GLOB]),
      fc
        .tuple(fc.constantFrom("^a(.*)$", "^(a.*)$", "a", "^(.*)-", "(a|ab)"), fc.constantFrom("$1", "a$1", "$0", "b"))
        .map(([source, to]) => [replace(source, to)]),
    );
    fc.assert(
      fc.property(step, step, fc.constantFrom(...SHORT_WORDS), (first, second, word) => {
        const left = imageUnlike(first, [second], oneOf([word]));
        const only = WORDS.filter((made) => applyChain(first, word).has(made) && !applyChain(second, word).has(made));
        expect(only.filter((made) => !left.has(made))).toEqual([]);
      }),
      seeded(400),
    );
  });

  test("subtracting sees through text that one chain copies and the other rewrites", () => {
    const [rewriting, copying] = [[replace("^env-(.*)$", "env-$1")], [replace("^(env-.*)$", "$1")]];
    expect(isEmpty(imageUnlike(rewriting, [copying], matching("")))).toBe(true);
    expect(isEmpty(imageUnlike(copying, [rewriting], matching("")))).toBe(true);
  });
});

test("the language of logins is what the evaluator keeps", () => {
  const names = [
    "",
    "-a",
    "a-",
    "a b",
    "a\u00a0",
    "a\u0085",
    "a\u200b",
    "a:b",
    "a*",
    "a\\",
    "é".repeat(16),
    "é".repeat(17),
    "x".repeat(32),
    "x".repeat(33),
  ];
  for (const list of [...principalLists({ kind: "node" }), ...principalLists({ kind: "windows_desktop" })]) {
    expect(names.filter((name) => wellSpelled(list).has(name))).toEqual(
      names.filter((name) => isWellSpelled(list, name)),
    );
  }
});

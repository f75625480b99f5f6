import { emailLocalPart } from "@/lib/language/email";
import { attempt, LanguageError } from "@/lib/language/errors";
import { toLower, toUpper } from "@/lib/language/letter-case";
import { compileRegex, parseReplacement, quoteRegex, replaceAll } from "@/lib/language/regex";
import { cutAtSign } from "@/lib/rbac/linter-values";
import { cached } from "./budget";
import {
  allOf,
  complement,
  everything,
  matching,
  nonEmpty,
  nothing,
  patternLanguage,
  smallAutomaton,
  type Language,
} from "./language";
import { allExcept, NOT_NEWLINE, single, type Range } from "./ranges";
import { replaceTransducer } from "./replace-transducer";
import {
  along,
  compose,
  either,
  forever,
  moves,
  sequence,
  SKIP,
  spelling,
  tabulated,
  type Transducer,
} from "./transducer";

/** One thing that a template or expression does to a string. */
export interface Step {
  /** Equal for steps that do the same. */
  key: string;
  /** What the evaluator does. Most steps give one string or none; the last of a chain may give a language. */
  apply(value: string): string | Language | undefined;
  /** Has every pair that `apply` has. */
  over(): Transducer;
  /** Has only pairs that `apply` has. Absent when `over` is exact, and null when nothing is known. */
  under?: (() => Transducer) | null;
  /** The step's own text, which can make a pattern out of a plain value. */
  inserts?: string;
}

const on = (op: "read" | "write" | "copy", language: Language): Transducer => along(op, smallAutomaton(language));

export function keep(language: Language): Step {
  return {
    key: `keep(${language.id})`,
    apply: (value) => (language.has(value) ? value : undefined),
    over: () => on("copy", language),
  };
}

export function affix(prefix: string, suffix: string): Step {
  return {
    key: `affix(${JSON.stringify([prefix, suffix])})`,
    apply: (value) => prefix + value + suffix,
    over: () => sequence(spelling("write", prefix), forever("copy"), spelling("write", suffix)),
    inserts: prefix + suffix,
  };
}

/** No letter past the Adlam script has a case. */
const LAST_CASED = 0x1e943;

function caseStep(key: string, map: (text: string) => string): Step {
  let built: Transducer | undefined;
  const build = (): Transducer => {
    const runs: (Range & { shift: number })[] = [];
    for (let point = 0; point <= LAST_CASED; point += 1) {
      const shift = map(String.fromCodePoint(point)).codePointAt(0)! - point;
      const last = runs.at(-1);
      if (last?.hi === point - 1 && last.shift === shift) last.hi = point;
      else if (shift !== 0) runs.push({ lo: point, hi: point, shift });
    }
    const changed = runs.flatMap((run) => moves("copy", [run], 0, run.shift));
    return tabulated([[...changed, ...moves("copy", allExcept(runs), 0)]], [0]);
  };
  return { key, apply: map, over: () => (built ??= build()) };
}

export const UPPER = caseStep("upper", toUpper);
export const LOWER = caseStep("lower", toLower);

/** Throws a `LanguageError` for a regex that does not compile. */
export function replace(source: string, replacement: string): Step {
  return cached(`replace ${JSON.stringify([source, replacement])}`, () => {
    const regex = compileRegex(source);
    const parts = parseReplacement(regex, replacement);
    const exact = replaceTransducer(regex, parts);
    return {
      // The compiled program has no group names, so two spellings of one regex share a key.
      key: `replace(${JSON.stringify([String(regex.re2().prog), parts])})`,
      apply: (value) => replaceAll(regex, parts, value) || undefined,
      over: () => compose(exact ?? sequence(on("read", matching(source)), forever("write")), on("copy", nonEmpty())),
      under: exact ? undefined : null,
      inserts: parts.filter((part) => typeof part === "string").join(""),
    };
  });
}

/** What `EMAIL_LOCAL` gives for a value that is no address. No local part holds it. */
export const NOT_AN_ADDRESS = "@";

const ATOM = String.raw`[^\x00-\x20\x7f()<>\[\]:;@\\,".]+`;
const DOT_ATOM = String.raw`${ATOM}(\.${ATOM})*`;
const whole = (source: string): Language => matching(`^${source}$`);

/** Addresses with a name, quotes or comments. Comments nest, so no automaton reads all of them. */
const elaborate = (): Language => allOf([matching("@"), matching(String.raw`[ \t"(<:]`)]);

function simpleAddresses(): Transducer {
  const invalid = allOf([complement(elaborate()), complement(whole(`${DOT_ATOM}@${DOT_ATOM}`))]);
  return either(
    sequence(on("copy", whole(DOT_ATOM)), on("read", whole(`@${DOT_ATOM}`))),
    sequence(on("read", invalid), spelling("write", NOT_AN_ADDRESS)),
  );
}

export const EMAIL_LOCAL: Step = {
  key: "email.local",
  apply: (value) => emailLocalPart(value) ?? NOT_AN_ADDRESS,
  over: () =>
    either(
      simpleAddresses(),
      sequence(on("read", elaborate()), on("write", whole(String.raw`(@|[^\x00-\x08\x0a-\x1f\x7f@]*)`))),
    ),
  under: () =>
    either(
      simpleAddresses(),
      sequence(on("read", whole("([A-Za-z]+ )*<")), on("copy", whole(DOT_ATOM)), on("read", whole(`@${DOT_ATOM}>`))),
      sequence(
        spelling("read", '"'),
        on("copy", whole(String.raw`[^\x00-\x1f\x7f@"\\]+`)),
        on("read", whole(`"@${DOT_ATOM}`)),
      ),
    ),
};

export const CUT_AT_SIGN: Step = {
  key: "cut-at-sign",
  apply: cutAtSign,
  over: () =>
    either(sequence(on("copy", whole("[^@]*")), spelling("read", "@"), forever("read")), on("read", whole("[^@]*"))),
};

function asLabelPattern(pattern: string): Language {
  const language = pattern === "*" ? everything() : attempt(() => patternLanguage(pattern));
  return language instanceof LanguageError ? nothing() : language;
}

const STAR = single(42);

const globSource = (glob: string): string => glob.split("*").map(quoteRegex).join(".*");

function writingGlob(glob: string): Transducer {
  return sequence(
    ...glob
      .split("*")
      .flatMap((text) => [forever("write", NOT_NEWLINE), spelling("write", text)])
      .slice(1),
  );
}

/** Gives all that a label's glob matches, when only its prefix and suffix hold a `*`. */
export function globAround(prefix: string, suffix: string): Step {
  return {
    key: `glob(${JSON.stringify([prefix, suffix])})`,
    apply: (value) => matching(`^${globSource(prefix)}${quoteRegex(value)}${globSource(suffix)}$`),
    over: () => sequence(writingGlob(prefix), forever("copy"), writingGlob(suffix)),
    inserts: prefix + suffix,
  };
}

/** Takes the value as a label's glob, and gives all that it matches. */
export const AS_GLOB: Step = {
  key: "as-glob",
  apply: (value) => (value === "*" ? everything() : matching(`^${globSource(value)}$`)),
  over: () =>
    either(
      tabulated(
        [
          [...moves("copy", allExcept([STAR]), 0), ...moves("read", [STAR], 1)],
          [...moves("write", NOT_NEWLINE, 1), { ...SKIP, to: 0 }],
        ],
        [0],
      ),
      sequence(spelling("read", "*"), forever("write")),
    ),
};

/** Takes the value as a pattern that may be a regex. No transducer can interpret regexes. */
export const AS_ANY_PATTERN: Step = {
  key: "as-pattern",
  apply: asLabelPattern,
  over: () => sequence(forever("read"), forever("write")),
  under: null,
};

export const AS_PREFIX: Step = {
  key: "as-prefix",
  apply: (value) => matching(`^${quoteRegex(value)}`),
  over: () => sequence(forever("copy"), forever("write")),
};

export const AS_SUFFIX: Step = {
  key: "as-suffix",
  apply: (value) => matching(`${quoteRegex(value)}$`),
  over: () => sequence(forever("write"), forever("copy")),
};

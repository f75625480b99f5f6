import { RE2JS, RE2JSException, RE2JSSyntaxException } from "re2js";
import { LanguageError, LimitError, orThrow } from "./errors";
import { memoize } from "./memo";
import { leastSteps } from "./regex-size";

export const MAX_REGEX_LENGTH = 20_000;
export const MAX_REGEX_INSTRUCTIONS = 100_000;

function tooManySteps(): LimitError {
  return new LimitError(`the repeats in a pattern unfold to more than ${MAX_REGEX_INSTRUCTIONS} steps`);
}

/** A refusal is remembered too, as it can take a second to arrive at. */
const compile = memoize((source): RE2JS | LanguageError | LimitError => {
  try {
    if (source.includes("{") && leastSteps(source, MAX_REGEX_INSTRUCTIONS) > MAX_REGEX_INSTRUCTIONS)
      return tooManySteps();
    const regex = RE2JS.compile(source);
    return regex.programSize() > MAX_REGEX_INSTRUCTIONS ? tooManySteps() : regex;
  } catch (error) {
    if (!(error instanceof RE2JSException)) throw error;
    const cause = error instanceof RE2JSSyntaxException ? error.getDescription() : error.message;
    // re2js gives up at a smaller size than Go does, so this does not mean that Teleport would.
    if (cause === "expression too large") return tooManySteps();
    return new LanguageError(`${JSON.stringify(source)} is not a valid regex: ${cause}`);
  }
}, 4_000);

/** Compiles Go's regex dialect. Users' patterns never reach JavaScript's own engine, which differs and backtracks. */
export function tryCompileRegex(source: string): RE2JS | LanguageError {
  if (source.length > MAX_REGEX_LENGTH) {
    throw new LimitError(`a pattern of ${source.length} characters is over the limit of ${MAX_REGEX_LENGTH}`);
  }
  const compiled = compile(source);
  if (compiled instanceof LimitError) throw compiled;
  return compiled;
}

export function compileRegex(source: string): RE2JS {
  return orThrow(tryCompileRegex(source));
}

export function quoteRegex(text: string): string {
  return text.replace(/[\\.+*?()|[\]{}^$]/g, "\\$&");
}

/** Literal text, or the number of a capture group. */
export type ReplacementPart = string | number;

const GROUP_REFERENCE = /(\$\$|\$[\p{L}\p{Nd}_]+|\$\{[\p{L}\p{Nd}_]+\})/u;

/** Reads `$1`, `${name}` and `$$` as Go's `Regexp.Expand` does. A group that does not exist yields nothing. */
export function parseReplacement(regex: RE2JS, replacement: string): ReplacementPart[] {
  const named = regex.namedGroups();
  return replacement.split(GROUP_REFERENCE).flatMap((piece, index): ReplacementPart[] => {
    if (index % 2 === 0) return piece === "" ? [] : [piece];
    if (piece === "$$") return ["$"];
    const name = piece.replace(/[${}]/g, "");
    const group = /^(0|[1-9][0-9]*)$/.test(name) ? Number(name) : Object.hasOwn(named, name) ? named[name] : undefined;
    return group !== undefined && group <= regex.groupCount() ? [group] : [];
  });
}

/** Replaces every match, or returns undefined when there is none. */
export function replaceAll(regex: RE2JS, parts: readonly ReplacementPart[], text: string): string | undefined {
  const matches = regex.re2().findAllSubmatchIndex(text, -1) as number[][] | null;
  if (!matches?.length) return undefined;
  let result = "";
  let copiedTo = 0;
  for (const bounds of matches) {
    result += text.slice(copiedTo, bounds[0]);
    for (const part of parts) {
      if (typeof part === "string") result += part;
      else if ((bounds[2 * part] ?? -1) >= 0) result += text.slice(bounds[2 * part], bounds[2 * part + 1]);
    }
    copiedTo = bounds[1]!;
  }
  return result + text.slice(copiedTo);
}

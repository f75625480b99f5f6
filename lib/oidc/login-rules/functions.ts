/** The functions and methods of the login rule language. A method takes its receiver as the first parameter. */
import { query, type JsonValue } from "jsonpath-rfc9535";
import { emailLocalPart } from "@/lib/language/email";
import { LanguageError } from "@/lib/language/errors";
import { toLower, toUpper } from "@/lib/language/letter-case";
import { compilePattern } from "@/lib/language/pattern";
import { compileRegex, parseReplacement, replaceAll } from "@/lib/language/regex";
import type { Claims } from "@/lib/oidc/traits";
import { quote } from "@/lib/resources/diagnostic";
import { convert, requireSize, type Dict, type StringSet, type TypeName, type Value, type Values } from "./values";

/** `text` is a string or a set, and `any` is anything. */
export type Parameter = TypeName | "text" | "any";

export interface Builtin {
  parameters: readonly Parameter[];
  /** The type of any number of further arguments. */
  rest?: Parameter;
  /** Its type, or the positions of the arguments one of whose types it has. Undefined is known only when it runs. */
  result: TypeName | number[] | undefined;
  /** Refuses a constant argument early, such as a pattern that does not compile. */
  checkConstant?(position: number, text: string): void;
  run(args: Value[], claims: Claims): Value;
}

type Argument<P> = P extends TypeName ? Values[P] : P extends "text" ? string | StringSet : Value;
type Arguments<Ps extends readonly Parameter[]> = { [Position in keyof Ps]: Argument<Ps[Position]> };

function fixed<const Ps extends readonly Parameter[]>(
  parameters: Ps,
  result: Builtin["result"],
  run: (...args: Arguments<Ps>) => Value,
): Builtin {
  return { parameters, result, run: (args) => run(...(args as Arguments<Ps>)) };
}

function variadic<const Ps extends readonly Parameter[], Rest extends Parameter>(
  parameters: Ps,
  rest: Rest,
  result: Builtin["result"],
  run: (rest: Argument<Rest>[], ...args: Arguments<Ps>) => Value,
): Builtin {
  const split = parameters.length;
  return {
    parameters,
    rest,
    result,
    run: (args) => run(args.slice(split) as Argument<Rest>[], ...(args.slice(0, split) as Arguments<Ps>)),
  };
}

function checking(position: number, check: (text: string) => unknown, builtin: Builtin): Builtin {
  return { ...builtin, checkConstant: (at, text) => void (at === position && check(text)) };
}

function mapText(text: string | StringSet, change: (member: string) => string): Value {
  if (typeof text === "string") return change(text);
  let size = 0;
  const changeWithinLimit = (member: string): string => {
    const changed = change(member);
    requireSize((size += changed.length));
    return changed;
  };
  return new Set(Array.from(text, changeWithinLimit));
}

/** As in Go, an empty separator stands between code points. */
function split(text: string, separator: string): string[] {
  return separator === "" ? [...text] : text.split(separator);
}

function replaceLiteral(text: string, old: string, replacement: string): string {
  const pieces = old === "" ? ["", ...text, ""] : text.split(old);
  requireSize((pieces.length - 1) * replacement.length);
  return pieces.join(replacement);
}

function replaceByRegex(set: StringSet, source: string, template: string): StringSet {
  const regex = compileRegex(source);
  const parts = parseReplacement(regex, template);
  return new Set([...set].flatMap((member) => replaceAll(regex, parts, member) || []));
}

function localPart(address: string): string {
  const local = emailLocalPart(address);
  if (local === undefined) throw new LanguageError(`email.local: ${quote(address)} is not an email address`);
  return local;
}

function pickStrings(claims: Claims, path: string): StringSet {
  let found: unknown[];
  try {
    found = query(claims as JsonValue, path).flat();
  } catch {
    throw new LanguageError(`${quote(path)} is not a JSONPath such as $.realm_access.roles`);
  }
  const strings = found.filter((item) => typeof item === "string");
  if (found.some((item) => item !== null && typeof item !== "string")) {
    throw new LanguageError(`jsonpath(${quote(path)}) finds something that is not a string`);
  }
  return new Set(strings);
}

function choose(options: Values["option"][]): Value {
  const chosen = options.find(({ when }) => when);
  if (!chosen) throw new LanguageError("no option of choose() is true; end with option(true, set())");
  return chosen.value;
}

function put(dict: Dict, key: string, values: Iterable<string>): Dict {
  return new Map(dict).set(key, new Set(values));
}

const containsAny = fixed(["set", "set"], "bool", (set, wanted) => [...wanted].some((member) => set.has(member)));
const containsAll = fixed(
  ["set", "set"],
  "bool",
  (set, wanted) => wanted.size > 0 && [...wanted].every((member) => set.has(member)),
);
const isEmpty = fixed(["set"], "bool", (set) => set.size === 0);

export const FUNCTIONS = new Map<string, Builtin>(
  Object.entries({
    set: variadic([], "string", "set", (members) => new Set(members)),
    union: variadic([], "set", "set", (sets) => new Set(sets.flatMap((set) => [...set]))),
    dict: variadic([], "pair", "dict", (pairs) => new Map(pairs.map(({ key, values }) => [key, values]))),
    pair: fixed(["string", "set"], "pair", (key, values) => ({ key, values })),
    ifelse: fixed(["bool", "any", "any"], [1, 2], (when, first, second) => (when ? first : second)),
    choose: variadic([], "option", undefined, choose),
    option: fixed(["bool", "any"], "option", (when, value) => ({ when, value })),
    "strings.lower": fixed(["text"], [0], (text) => mapText(text, toLower)),
    "strings.upper": fixed(["text"], [0], (text) => mapText(text, toUpper)),
    "strings.replaceall": fixed(["text", "string", "string"], [0], (text, old, replacement) =>
      mapText(text, (member) => replaceLiteral(member, old, replacement)),
    ),
    "strings.split": fixed(["set", "string"], "set", (set, at) => new Set([...set].flatMap((each) => split(each, at)))),
    "email.local": fixed(["set"], "set", (set) => mapText(set, localPart)),
    "regexp.replace": checking(1, compileRegex, fixed(["set", "string", "string"], "set", replaceByRegex)),
    "regexp.match": checking(
      1,
      compilePattern,
      fixed(["set", "string"], "bool", (set, pattern) => [...set].some(compilePattern(pattern))),
    ),
    contains_any: containsAny,
    contains_all: containsAll,
    is_empty: isEmpty,
    jsonpath: checking(0, (path) => pickStrings({}, path), {
      parameters: ["string"],
      result: "set",
      run: ([path], claims) => pickStrings(claims, path as string),
    }),
  }),
);

export const METHODS = new Map<string, Builtin>(
  Object.entries({
    contains: fixed(["set", "string"], "bool", (set, member) => set.has(member)),
    contains_any: containsAny,
    contains_all: containsAll,
    isempty: isEmpty,
    add: variadic(["set"], "string", "set", (members, set) => new Set([...set, ...members])),
    put: fixed(["dict", "string", "set"], "dict", put),
    add_values: variadic(["dict", "string"], "string", "dict", (members, dict, key) =>
      put(dict, key, [...(dict.get(key) ?? []), ...members]),
    ),
    remove: variadic(["any"], "string", undefined, (unwanted, from) =>
      from instanceof Map
        ? new Map([...from].filter(([key]) => !unwanted.includes(key)))
        : new Set([...convert(from, "set", "what .remove() is called on")].filter((each) => !unwanted.includes(each))),
    ),
  }),
);

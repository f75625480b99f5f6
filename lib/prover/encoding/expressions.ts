import { attempt, LanguageError } from "@/lib/language/errors";
import { quoteRegex } from "@/lib/language/regex";
import type { BoolTerm, FieldReference, ListTerm, StringTerm, Term } from "@/lib/language/terms";
import { complement, matching, oneOf, patternLanguage } from "@/lib/prover/automata/language";
import {
  AS_ANY_PATTERN,
  AS_PREFIX,
  AS_SUFFIX,
  EMAIL_LOCAL,
  keep,
  LOWER,
  NOT_AN_ADDRESS,
  replace,
  UPPER,
} from "@/lib/prover/automata/steps";
import { all, and, any, not, or, type Formula } from "@/lib/prover/logic/formula";
import { has, hasElements, listOf, mapped, someElement, type List } from "./lists";
import type { Value } from "./statements";
import type { World } from "./world";

/** A clause's outcome. `holds` means nothing where `error` is true. */
export interface Test {
  holds: Formula;
  error: Formula;
}

export const BROKEN: Test = { holds: false, error: true };
export const certain = (holds: Formula): Test => ({ holds, error: false });

const BROKEN_LIST: List = { items: [], error: true };

/** Thrown for a list whose regex or pattern is itself computed. The test that uses the list then stays opaque. */
export class NotUnderstood extends Error {}

function fieldPath(world: World, { path, key }: FieldReference): Value[] {
  return key ? [...path, encodeString(world, key)] : [...path];
}

function encodeString(world: World, term: StringTerm): Value {
  switch (term.op) {
    case "text":
      return term.value;
    case "userName":
      return world.userName;
    case "label":
      return world.labels.valueOrEmpty(encodeString(world, term.key));
    case "field":
      return world.field(fieldPath(world, term));
  }
}

function constant(term: StringTerm): string {
  if (term.op !== "text") throw new NotUnderstood();
  return term.value;
}

export function encodeList(world: World, term: ListTerm): List {
  switch (term.op) {
    case "set":
      return listOf(term.items.map((item) => encodeString(world, item)));
    case "trait":
      return listOf([world.trait(encodeString(world, term.name))]);
    case "listField":
      return listOf([world.listField(fieldPath(world, term))]);
    case "upper":
    case "lower":
      return mapped(encodeList(world, term.list), term.op === "upper" ? UPPER : LOWER);
    case "labelsMatching": {
      const keys = attempt(() => patternLanguage(constant(term.pattern)));
      if (keys instanceof LanguageError) return BROKEN_LIST;
      return { items: world.labels.matching(keys).map((item) => ({ ...item, chain: [] })), error: false };
    }
    case "emailLocal": {
      const locals = mapped(encodeList(world, term.list), EMAIL_LOCAL);
      const error = or(locals.error, has(world.statements, locals, NOT_AN_ADDRESS));
      return { ...mapped(locals, keep(complement(oneOf(["", NOT_AN_ADDRESS])))), error };
    }
    case "replace": {
      const step = attempt(() => replace(constant(term.regex), constant(term.replacement)));
      return step instanceof LanguageError ? BROKEN_LIST : mapped(encodeList(world, term.list), step);
    }
  }
}

/** Left to right with short circuits, so an operand's error counts only if it is reached. */
function encodeJunction(world: World, op: "and" | "or", operands: readonly BoolTerm[]): Test {
  const tests = operands.map((operand) => encodeBool(world, operand));
  const goesOn = tests.map(({ holds }) => (op === "and" ? holds : not(holds)));
  return {
    holds: (op === "and" ? all : any)(tests.map(({ holds }) => holds)),
    error: any(tests.map(({ error }, index) => error !== false && and(error, all(goesOn.slice(0, index))))),
  };
}

export function opaqueTest(world: World, term: Term): Test {
  const text = JSON.stringify(term);
  return { holds: world.statements.opaque(text), error: world.statements.opaque(`error in ${text}`) };
}

function encodeMatches(world: World, term: Extract<BoolTerm, { op: "matches" }>): Test {
  const list = encodeList(world, term.list);
  const pattern = encodeString(world, term.pattern);
  if (typeof pattern !== "string") {
    const holds = someElement(world.statements, list, mapped(listOf([pattern]), AS_ANY_PATTERN), true);
    return { holds, error: or(list.error, opaqueTest(world, term.pattern).error) };
  }
  const language = attempt(() => patternLanguage(pattern));
  return language instanceof LanguageError
    ? BROKEN
    : { holds: has(world.statements, list, language), error: list.error };
}

function encodeAffix(world: World, { op, list, affix }: Extract<BoolTerm, { affix: StringTerm }>): Test {
  const [elements, value] = [encodeList(world, list), encodeString(world, affix)];
  const atStart = op === "allStartWith";
  if (typeof value !== "string") {
    return certain(
      not(someElement(world.statements, elements, mapped(listOf([value]), atStart ? AS_PREFIX : AS_SUFFIX), false)),
    );
  }
  const fitting = matching(atStart ? `^${quoteRegex(value)}` : `${quoteRegex(value)}$`);
  return certain(not(has(world.statements, elements, complement(fitting))));
}

function encodeSameList(world: World, { left, right }: Extract<BoolTerm, { op: "sameList" }>): Test {
  const { statements } = world;
  if (left.op === "set" && right.op === "set") {
    const same = (item: StringTerm, index: number): Formula =>
      statements.same(encodeString(world, item), encodeString(world, right.items[index]!));
    return certain(left.items.length === right.items.length && all(left.items.map(same)));
  }
  // Sets know nothing of order and repeats, so that part stays opaque.
  const [a, b] = [encodeList(world, left), encodeList(world, right)];
  const differs = statements.opaque(
    `order of ${[left, right]
      .map((term) => JSON.stringify(term))
      .sort()
      .join()}`,
  );
  return certain(not(or(someElement(statements, a, b, false), someElement(statements, b, a, false), differs)));
}

function encodeUnderstood(world: World, term: BoolTerm): Test {
  const { statements } = world;
  switch (term.op) {
    case "constant":
      return certain(term.value);
    case "canView":
      return certain(statements.flag("can view"));
    case "not": {
      const { holds, error } = encodeBool(world, term.operand);
      return { holds: not(holds), error };
    }
    case "and":
    case "or":
      return encodeJunction(world, term.op, term.operands);
    case "equals":
      return certain(statements.same(encodeString(world, term.left), encodeString(world, term.right)));
    case "containsAny":
    case "containsAll":
    case "covers": {
      const [list, items] = [encodeList(world, term.list), encodeList(world, term.items)];
      const error = or(list.error, items.error);
      if (term.op === "containsAny") return { holds: someElement(statements, items, list, true), error };
      const covered = not(someElement(statements, items, list, false));
      return { holds: and(covered, term.op === "covers" || hasElements(statements, items)), error };
    }
    case "matches":
      return encodeMatches(world, term);
    case "allStartWith":
    case "allEndWith":
      return encodeAffix(world, term);
    case "sameList":
      return encodeSameList(world, term);
  }
}

/** Mirrors `evaluateBool`. */
export function encodeBool(world: World, term: BoolTerm): Test {
  try {
    return encodeUnderstood(world, term);
  } catch (error) {
    if (error instanceof NotUnderstood) return opaqueTest(world, term);
    throw error;
  }
}

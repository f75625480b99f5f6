import { emailLocalPart } from "./email";
import { LanguageError } from "./errors";
import { toLower, toUpper } from "./letter-case";
import { compilePattern } from "./pattern";
import { compileRegex, parseReplacement, replaceAll } from "./regex";
import type { BoolTerm, FieldReference, ListTerm, StringTerm } from "./terms";

export type Traits = Readonly<Record<string, readonly string[] | null | undefined>>;

export interface Scope {
  user: { name: string; traits?: Traits | null };
  labels?: ReadonlyMap<string, string>;
  /** The JSON that `where` reads its other names from. */
  fields?: object;
  canView?: boolean;
}

/** Own properties only, so that a trait called `constructor` is as missing as any other. */
function property(object: unknown, name: string): unknown {
  if (typeof object !== "object" || object === null || !Object.hasOwn(object, name)) return undefined;
  return (object as Record<string, unknown>)[name];
}

function readField({ path, key }: FieldReference, scope: Scope): unknown {
  const value = path.reduce(property, scope.fields as unknown);
  return key ? property(value, evaluateString(key, scope)) : value;
}

function strings(value: unknown): readonly string[] {
  return Array.isArray(value) ? value.filter((item) => typeof item === "string") : [];
}

function localPart(address: string): string {
  const local = emailLocalPart(address);
  if (local === undefined) throw new LanguageError(`${JSON.stringify(address)} is not an email address`);
  return local;
}

export function traitValues(traits: Traits | null | undefined, name: string): readonly string[] {
  return strings(property(traits, name));
}

export function evaluateString(term: StringTerm, scope: Scope): string {
  switch (term.op) {
    case "text":
      return term.value;
    case "label":
      return scope.labels?.get(evaluateString(term.key, scope)) ?? "";
    case "userName":
      return scope.user.name;
    case "field": {
      const value = readField(term, scope);
      return typeof value === "string" ? value : "";
    }
  }
}

/** Throws a `LanguageError` for an invalid regex or email address. */
export function evaluateList(term: ListTerm, scope: Scope): readonly string[] {
  switch (term.op) {
    case "set":
      return term.items.map((item) => evaluateString(item, scope));
    case "trait":
      return traitValues(scope.user.traits, evaluateString(term.name, scope));
    case "listField":
      return strings(readField(term, scope));
    case "labelsMatching": {
      const matches = compilePattern(evaluateString(term.pattern, scope));
      return [...(scope.labels ?? [])].filter(([key]) => matches(key)).map(([, value]) => value);
    }
    case "upper":
      return evaluateList(term.list, scope).map(toUpper);
    case "lower":
      return evaluateList(term.list, scope).map(toLower);
    case "emailLocal":
      return evaluateList(term.list, scope).map(localPart).filter(Boolean);
    case "replace": {
      const values = evaluateList(term.list, scope);
      const regex = compileRegex(evaluateString(term.regex, scope));
      const parts = parseReplacement(regex, evaluateString(term.replacement, scope));
      return values.map((value) => replaceAll(regex, parts, value) ?? "").filter(Boolean);
    }
  }
}

export function evaluateBool(term: BoolTerm, scope: Scope): boolean {
  switch (term.op) {
    case "constant":
      return term.value;
    case "canView":
      return scope.canView ?? false;
    case "not":
      return !evaluateBool(term.operand, scope);
    case "and":
      return term.operands.every((operand) => evaluateBool(operand, scope));
    case "or":
      return term.operands.some((operand) => evaluateBool(operand, scope));
    case "equals":
      return evaluateString(term.left, scope) === evaluateString(term.right, scope);
    case "sameList": {
      const [left, right] = [evaluateList(term.left, scope), evaluateList(term.right, scope)];
      return left.length === right.length && left.every((value, index) => value === right[index]);
    }
    case "containsAny":
    case "containsAll":
    case "covers": {
      const [list, items] = [evaluateList(term.list, scope), evaluateList(term.items, scope)];
      const inList = (item: string): boolean => list.includes(item);
      if (term.op === "containsAny") return items.some(inList);
      return items.every(inList) && (term.op === "covers" || items.length > 0);
    }
    case "matches":
      return evaluateList(term.list, scope).some(compilePattern(evaluateString(term.pattern, scope)));
    case "allStartWith":
      return evaluateList(term.list, scope).every((value) => value.startsWith(evaluateString(term.affix, scope)));
    case "allEndWith":
      return evaluateList(term.list, scope).every((value) => value.endsWith(evaluateString(term.affix, scope)));
  }
}

// The typed form that templates, label expressions and `where` all compile to, so that one evaluator runs them and
// one encoder proves things about them.

/** A place in a request's context, such as `session.participants`, with an optional map key. */
export interface FieldReference {
  path: readonly string[];
  key?: StringTerm;
}

export type StringTerm =
  | { op: "text"; value: string }
  | { op: "label"; key: StringTerm }
  | { op: "userName" }
  | ({ op: "field" } & FieldReference);

export type ListTerm =
  | { op: "set"; items: readonly StringTerm[] }
  | { op: "trait"; name: StringTerm }
  | { op: "labelsMatching"; pattern: StringTerm }
  | { op: "emailLocal" | "upper" | "lower"; list: ListTerm }
  | { op: "replace"; list: ListTerm; regex: StringTerm; replacement: StringTerm }
  | ({ op: "listField" } & FieldReference);

export type BoolTerm =
  | { op: "constant"; value: boolean }
  | { op: "not"; operand: BoolTerm }
  | { op: "and" | "or"; operands: readonly BoolTerm[] }
  | { op: "equals"; left: StringTerm; right: StringTerm }
  | { op: "sameList"; left: ListTerm; right: ListTerm }
  /** `containsAll` is false when there are no items; `covers` is true then. */
  | { op: "containsAny" | "containsAll" | "covers"; list: ListTerm; items: ListTerm }
  | { op: "matches"; list: ListTerm; pattern: StringTerm }
  | { op: "allStartWith" | "allEndWith"; list: ListTerm; affix: StringTerm }
  | { op: "canView" };

export type Term = StringTerm | ListTerm | BoolTerm;

export type TypedTerm =
  { type: "string"; term: StringTerm } | { type: "list"; term: ListTerm } | { type: "bool"; term: BoolTerm };

export const text = (value: string): StringTerm => ({ op: "text", value });
export const setOf = (...items: StringTerm[]): ListTerm => ({ op: "set", items });

/** The term itself and every term inside it. */
export function subterms(term: Term): Term[] {
  const children = Object.values(term)
    .flat()
    .filter((value): value is Term => typeof value === "object" && "op" in value);
  return [term, ...children.flatMap(subterms)];
}

export function dependsOnUser(term: Term): boolean {
  return subterms(term).some(({ op }) => op === "trait" || op === "userName");
}

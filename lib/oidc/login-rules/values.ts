import { LanguageError, LimitError } from "@/lib/language/errors";

/** In characters, over all of a value's strings. It stops rules that double a value again and again. */
export const MAX_VALUE_SIZE = 1_000_000;

export type StringSet = ReadonlySet<string>;
export type Dict = ReadonlyMap<string, StringSet>;

export interface Values {
  string: string;
  bool: boolean;
  set: StringSet;
  dict: Dict;
  pair: { key: string; values: StringSet };
  option: { when: boolean; value: Value };
}

export type TypeName = keyof Values;
export type Value = Values[TypeName];

export function typeOf(value: Value): TypeName {
  if (typeof value === "string") return "string";
  if (typeof value === "boolean") return "bool";
  if (value instanceof Set) return "set";
  if (value instanceof Map) return "dict";
  return "when" in value ? "option" : "pair";
}

/** A string stands for the set of itself. `found` is undefined where only running the expression can tell. */
export function requireType(found: TypeName | undefined, wanted: TypeName, source: string): void {
  if (found === undefined || found === wanted || (found === "string" && wanted === "set")) return;
  const shown = source.length > 60 ? `${source.slice(0, 60)}…` : source;
  throw new LanguageError(`${shown.replace(/\s+/g, " ")} is a ${found}, where a ${wanted} is needed`);
}

export function convert<T extends TypeName>(value: Value, wanted: T, source: string): Values[T] {
  requireType(typeOf(value), wanted, source);
  return (wanted === "set" && typeof value === "string" ? new Set([value]) : value) as Values[T];
}

function sizeOf(value: Value): number {
  if (typeof value === "string") return value.length + 1;
  if (!(value instanceof Set || value instanceof Map)) return 0;
  let size = 0;
  for (const member of value.values()) size += sizeOf(member);
  return size;
}

export function requireSize(size: number): void {
  if (size > MAX_VALUE_SIZE) throw new LimitError(`a value grows past ${MAX_VALUE_SIZE} characters`);
}

export function limited<T extends Value>(value: T): T {
  requireSize(sizeOf(value));
  return value;
}

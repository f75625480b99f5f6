import { fieldOf, isRecord } from "./value";

/** The strings, or for a map the keys, under these fields of an unchecked value. It passes through lists. */
export function stringsAt(value: unknown, fields: readonly string[]): string[] {
  if (Array.isArray(value)) return value.flatMap((item) => stringsAt(item, fields));
  if (fields.length > 0) return isRecord(value) ? stringsAt(fieldOf(value, fields[0]!), fields.slice(1)) : [];
  return isRecord(value) ? Object.keys(value) : typeof value === "string" ? [value] : [];
}

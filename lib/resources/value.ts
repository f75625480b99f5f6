/** What YAML or JSON text holds. An integer is a `bigint` only when a `number` would round it. */
export type Value = null | boolean | number | bigint | string | Value[] | { [key: string]: Value };

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Assignment that also works for a key named `__proto__`. */
export function setOwn<T>(record: Record<string, T>, key: string, value: T): void {
  if (key !== "__proto__") record[key] = value;
  else Object.defineProperty(record, key, { value, enumerable: true, writable: true, configurable: true });
}

/** A field of an unchecked value. Like Teleport, this takes the lower-case `name` in any case. */
export function fieldOf(value: unknown, name: string): unknown {
  if (!isRecord(value)) return undefined;
  if (Object.hasOwn(value, name)) return value[name];
  const spelling = Object.keys(value).find((key) => key.toLowerCase() === name);
  return spelling === undefined ? undefined : value[spelling];
}

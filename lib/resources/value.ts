/** What YAML or JSON text holds. An integer is a `bigint` only when a `number` would round it. */
export type Value = null | boolean | number | bigint | string | Value[] | { [key: string]: Value };

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Whether lists and maps lie more than `levels` deep inside one another. It looks no deeper than that. */
export function nestsDeeperThan(value: unknown, levels: number): boolean {
  if (typeof value !== "object" || value === null) return false;
  return levels === 0 || Object.values(value).some((inner) => nestsDeeperThan(inner, levels - 1));
}

/** How many entries a value's maps and lists have, at every level. */
export function countEntries(value: unknown, options = { inLists: true }): number {
  if (typeof value !== "object" || value === null) return 0;
  const items = Object.values(value);
  const own = Array.isArray(value) && !options.inLists ? 0 : items.length;
  return items.reduce<number>((sum, item) => sum + countEntries(item, options), own);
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

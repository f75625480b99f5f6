/** Caches `compute` by its text argument. Past `capacity` it starts afresh, which bounds memory with no bookkeeping. */
export function memoize<T>(compute: (text: string) => T, capacity = 10_000): (text: string) => T {
  const cache = new Map<string, T>();
  return (text) => {
    const known = cache.get(text);
    if (known !== undefined) return known;
    const value = compute(text);
    if (cache.size >= capacity) cache.clear();
    cache.set(text, value);
    return value;
  };
}

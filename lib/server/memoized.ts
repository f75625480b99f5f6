interface Memo<T> {
  next?: WeakMap<object, Memo<T>>;
  made?: { result: T };
}

/**
 * `make`, done once for the same objects and remembered for as long as they live. So they must never change, `make`
 * must read nothing else, and whoever gets the result must leave it as it is.
 */
export function memoized<Sources extends object[], T>(make: (...sources: Sources) => T): (...sources: Sources) => T {
  const root: Memo<T> = {};
  return (...sources) => {
    let memo = root;
    for (const source of sources) {
      const next = (memo.next ??= new WeakMap());
      if (!next.has(source)) next.set(source, {});
      memo = next.get(source)!;
    }
    return (memo.made ??= { result: make(...sources) }).result;
  };
}

/** For a value that many requests share. */
export function frozen<T>(value: T): T {
  if (typeof value === "object" && value !== null) Object.values(Object.freeze(value)).forEach(frozen);
  return value;
}

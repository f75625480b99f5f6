import type { Reader, Store } from "./store";

/** One of something for each store. It hangs on the store, since each of Next's bundles has its own modules. */
export function perStore<T, Held extends Reader = Store>(name: string, create: (store: Held) => T): (store: Held) => T {
  const key = Symbol.for(`gatehouse.${name}`);
  return (store) => ((store as unknown as Record<symbol, T | undefined>)[key] ??= create(store));
}

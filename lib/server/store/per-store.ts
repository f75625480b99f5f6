import type { Store } from "./store";

/** One of something for each store. It hangs on the store, since each of Next's bundles has its own modules. */
export function perStore<T>(name: string, create: (store: Store) => T): (store: Store) => T {
  const key = Symbol.for(`gatehouse.${name}`);
  return (store) => ((store as unknown as Record<symbol, T | undefined>)[key] ??= create(store));
}

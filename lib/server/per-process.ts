/** One of something for the process. It hangs on `globalThis`, since each of Next's bundles has its own modules. */
export function perProcess<T>(name: string, create: () => T): () => T {
  const key = Symbol.for(`gatehouse.${name}`);
  return () => ((globalThis as unknown as Record<symbol, T | undefined>)[key] ??= create());
}

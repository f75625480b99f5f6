import type { Reader } from "./store";

/** The time on the store's own machine, in milliseconds. It is the one clock that all replicas can read. */
export async function storeTime({ engine, db }: Reader): Promise<number> {
  if (engine === "sqlite") return Date.now();
  const [row] = await db.$queryRaw<{ ms: number }[]>`SELECT extract(epoch FROM clock_timestamp())::float * 1000 AS ms`;
  return Math.floor(row!.ms);
}

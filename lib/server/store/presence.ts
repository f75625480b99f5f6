/**
 * Which servers are running on a store, and with what settings. Each holds a shared advisory lock for the hashes of each
 * fact's name and value, so it is gone the moment its connection is, whatever the clocks say. On SQLite there are none.
 */
import { hash } from "node:crypto";
import type { Reader, Store } from "./store";

export type Fact = readonly [name: string, value: string];

const IDENTITY = "gatehouse replica";

export interface Presence {
  /** Differs for each start of a server. */
  id: string;
  /** Where the database sees it connect from. */
  address: string;
  /** Whether it has stated the fact, or without `value`, any of that name. */
  states(name: string, value?: string): boolean;
}

const numberOf = (text: string): number => hash("sha256", text, "buffer").readUInt32BE() >>> 1;

/** States the facts, and any that are added later, until `leave`. Returns once others can see them. `id` is below 2^31. */
export async function bePresent(
  store: Store,
  id: number,
  facts: () => Promise<Fact[]>,
): Promise<{ leave(): Promise<void> }> {
  const { connectorTo } = await import("./postgresql-client");
  const { keepSession } = await import("./postgresql-session");
  async function statement(): Promise<string> {
    const keys = [...(await facts()).map((fact) => fact.map(numberOf)), [numberOf(IDENTITY), id]];
    return `SELECT ${keys.map((key) => `pg_advisory_lock_shared(${key.join()})`).join()}`;
  }
  const connector = connectorTo({ connectionString: store.location().databaseUrl });
  return new Promise((resolve, reject) => {
    let ready = false;
    const leave = keepSession(connector, {
      statement,
      onReady: () => ((ready = true), resolve({ leave })),
      onLost: (error) => void (ready || (reject(error), leave())),
    });
  });
}

/** The caller's own server is among them. */
export async function presentReplicas({ engine, db }: Reader): Promise<Presence[]> {
  if (engine !== "postgresql") return [];
  // Within a transaction the list of sessions is a snapshot, which may lack one that the locks show.
  const locks = await db.$queryRaw<{ pid: number; name: number; value: number; address: string | null }[]>`
    SELECT pid, classid::int AS name, objid::int AS value, host(client_addr) AS address
    FROM pg_locks LEFT JOIN pg_stat_activity USING (pid)
    WHERE locktype = 'advisory' AND objsubid = 2
      AND database = (SELECT oid FROM pg_database WHERE datname = current_database())`;
  return locks
    .filter(({ name }) => name === numberOf(IDENTITY))
    .map(({ pid, value: id, address }) => ({
      id: String(id),
      address: address ?? "an unknown address",
      states: (name, value) =>
        locks.some(
          (lock) => lock.pid === pid && lock.name === numberOf(name) && (!value || lock.value === numberOf(value)),
        ),
    }));
}

import { AsyncLocalStorage } from "node:async_hooks";
import { existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { diskFaultIn } from "@/lib/server/disk-faults";
import { isServiceError, ServiceError } from "@/lib/server/errors";
import { measure } from "@/lib/server/metrics/measure";
import { outageIn, type StoreOutage } from "./outage";
import { Listeners } from "./signals";
import type { Connection, Database, Store, Transaction } from "./store";

export interface StoreLocation {
  dataDir: string;
  /** A PostgreSQL URL. Without one, the store is a SQLite file in the data directory. */
  databaseUrl?: string;
  /** The most connections that queries take on PostgreSQL. Ten, unless given. */
  poolSize?: number;
}

const POSTGRESQL_URL = /^postgres(ql)?:\/\//;

/** Whether opening would make a new store. Where it would fail instead, it is left to say why. */
export async function lacksStore({ dataDir, databaseUrl }: StoreLocation): Promise<boolean> {
  if (!databaseUrl) return !existsSync(join(dataDir, "gatehouse.db"));
  if (!POSTGRESQL_URL.test(databaseUrl)) return false;
  return !(await (await import("./postgresql")).holdsStore(databaseUrl).catch(() => true));
}

async function connect({ dataDir, databaseUrl, poolSize }: StoreLocation): Promise<Connection> {
  if (databaseUrl && !POSTGRESQL_URL.test(databaseUrl)) {
    throw new ServiceError("invalid", "DATABASE_URL must start with postgresql://; leave it unset to use SQLite");
  }
  let place = dataDir;
  try {
    mkdirSync(dataDir, { recursive: true, mode: 0o700 });
    if (!databaseUrl) return await (await import("./sqlite")).openSqlite(join(dataDir, "gatehouse.db"));
    place = "PostgreSQL";
    return await (await import("./postgresql")).openPostgresql(databaseUrl, undefined, poolSize);
  } catch (cause) {
    if (isServiceError(cause)) throw cause;
    const { message, code, syscall } = (outageIn(cause)?.cause ?? cause) as NodeJS.ErrnoException;
    const fault = diskFaultIn(cause);
    // Node's `mkdir` says ENOENT for a read-only file system, and EEXIST for a file in the way.
    const advice = fault?.message ?? (syscall === "mkdir" && "no folder can be made there; choose another --data-dir");
    const reason = advice ? `${advice} (${message})` : message || code;
    throw new ServiceError("unavailable", `cannot open the store in ${place}: ${reason}`, { cause });
  }
}

/** Opens the store, creating it or bringing it up to this release first. Several processes may do so at once. */
export async function openStore(location: StoreLocation): Promise<Store> {
  const connection = await connect(location);
  const { engine, db, carrier } = connection;
  const listeners = new Listeners(carrier);
  const closing = new AbortController();
  const enclosing = new AsyncLocalStorage<{ open: boolean }>();
  let queue: Promise<unknown> = Promise.resolve();
  let lastOutage: StoreOutage | undefined;

  async function transact<T>(work: (tx: Transaction) => Promise<T>, askedMs: number): Promise<T> {
    const callbacks: (() => void)[] = [];
    const topics = new Set<string>();
    const state = { open: true };
    const transaction = (db: Database): Transaction => ({
      engine,
      db,
      dataDir: location.dataDir,
      afterCommit: (each) => callbacks.push(each),
      async signal(topic) {
        if (topics.has(topic)) return;
        topics.add(topic);
        await carrier.beforeCommit?.(db, topic);
        callbacks.push(() => listeners.announce(topic));
      },
      execute: (sql, parameters) => connection.execute(db, sql, parameters),
    });
    const result = await connection
      .exclusively((db) => {
        measure("writeWaitSeconds", (performance.now() - askedMs) / 1000);
        return enclosing.run(state, work, transaction(db));
      })
      .finally(() => (state.open = false));
    for (const callback of callbacks) callback();
    return result;
  }

  return {
    engine,
    db,
    dataDir: location.dataDir,
    location: () => location,
    async write(work) {
      if (enclosing.getStore()?.open) throw new Error("A write inside a write would wait for itself: pass tx on.");
      // Those in the queue share an outage, or each would wait for the store in turn.
      const [known, askedMs] = [lastOutage, performance.now()];
      const turn = queue.then(() => (lastOutage === known ? transact(work, askedMs) : Promise.reject(lastOutage)));
      queue = turn.catch((error: unknown) => (lastOutage = outageIn(error) ?? lastOutage));
      return turn;
    },
    listen: (topic, listener) => listeners.add(topic, listener),
    closing: closing.signal,
    async close() {
      closing.abort();
      await listeners.close();
      await queue;
      await connection.close();
    },
  };
}

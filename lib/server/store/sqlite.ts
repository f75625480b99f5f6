import { closeSync, openSync } from "node:fs";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { type Client, createClient, type Transaction as ClientTransaction } from "@libsql/client";
import { PrismaLibSql } from "@prisma/adapter-libsql";
import { isServiceError, ServiceError } from "@/lib/server/errors";
import { PrismaClient } from "./generated/sqlite/client";
import { CREATE_LEDGER, pendingScript, READ_LEDGER } from "./migrations";
import { fileCarrier } from "./signals";
import { SqliteReader } from "./sqlite-reader";
import { CLIENT_OPTIONS, WRITE_LIMITS, type Connection } from "./store";

const BUSY_TIMEOUT_MS = 5000;
const WRITER_PRAGMAS =
  "PRAGMA busy_timeout = 0; PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON; PRAGMA cache_size = -32000";

function connect(path: string): Client {
  // The driver would otherwise refuse to read a BigInt column past 2^53.
  return createClient({ url: pathToFileURL(path).href, timeout: BUSY_TIMEOUT_MS, intMode: "bigint" });
}

/** libsql is synchronous, so its own way of waiting for another process would stop this one from serving. */
async function whenFree<T>(attempt: () => Promise<T>): Promise<T> {
  const deadline = Date.now() + WRITE_LIMITS.maxWait;
  for (;;) {
    try {
      return await attempt();
    } catch (cause) {
      if (!String((cause as { code?: unknown }).code).startsWith("SQLITE_BUSY")) throw cause;
      if (Date.now() > deadline) {
        throw new ServiceError("unavailable", "another process has been writing to the store for too long", { cause });
      }
      await sleep(1 + Math.random() * 4);
    }
  }
}

async function migrate(path: string): Promise<void> {
  const client = connect(path);
  const pending = async (): Promise<string> =>
    pendingScript("sqlite", (await client.execute(READ_LEDGER)).rows as unknown as { name: string }[]);
  try {
    // Refuses a store from a newer release before even its journal mode is touched. Other failures recur below.
    await pending().catch((error: unknown) => (isServiceError(error) ? Promise.reject(error) : client.reconnect()));
    await whenFree(() => client.executeMultiple(`PRAGMA journal_mode = WAL; ${CREATE_LEDGER}`));
    for (let script = await pending(); script; script = await pending()) {
      try {
        // A migration may rebuild a table, which must not set off its foreign keys' cascades.
        await whenFree(() => client.executeMultiple(`PRAGMA foreign_keys = OFF; BEGIN IMMEDIATE; ${script}; COMMIT`));
      } catch (error) {
        // If another process got there first, the ledger's key has refused this attempt.
        if ((await pending()) === script) throw error;
      }
    }
  } finally {
    client.close();
  }
}

/**
 * The driver's own transactions start without the write lock, and each abandons its connection to the garbage
 * collector. These take the lock first and stay on one connection, which the adapter reserves while they last.
 */
function keepConnectionInTransactions(client: Client): void {
  const transaction = {
    execute: client.execute.bind(client),
    rollback: () => client.executeMultiple("ROLLBACK"),
    commit: () => client.executeMultiple("COMMIT"),
  };
  client.transaction = async () => {
    await whenFree(async () => {
      // A prepared statement that fails as busy stays open and spoils its connection, so a script tries the lock first.
      await client.executeMultiple(`${WRITER_PRAGMAS}; BEGIN IMMEDIATE; ROLLBACK`);
      await client.execute("BEGIN IMMEDIATE").catch((error: unknown) => {
        client.reconnect();
        throw error;
      });
    });
    return transaction as ClientTransaction;
  };
}

function prismaOn(client: Client | SqliteReader): PrismaClient {
  const adapter = new PrismaLibSql({ url: "" });
  adapter.createClient = () => client as Client;
  return new PrismaClient({ adapter, ...CLIENT_OPTIONS });
}

/** Two connections, so that reading never waits for a writer. */
export async function openSqlite(path: string): Promise<Connection> {
  try {
    closeSync(openSync(path, "wx", 0o600));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
  }
  await migrate(path);

  const [reading, writing] = [new SqliteReader(path, BUSY_TIMEOUT_MS), connect(path)];
  keepConnectionInTransactions(writing);
  const [reader, writer] = [prismaOn(reading), prismaOn(writing)];
  return {
    engine: "sqlite",
    carrier: fileCarrier(dirname(path)),
    db: reader,
    exclusively: (work) => writer.$transaction(work),
    execute: (_db, sql, args) => writing.execute({ sql, args }),
    async close() {
      await Promise.all([reader.$disconnect(), writer.$disconnect()]);
      reading.close();
      writing.close();
    },
  };
}

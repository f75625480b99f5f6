import { PrismaPg } from "@prisma/adapter-pg";
import type { Client } from "pg";
import { PrismaClient } from "./generated/postgresql/client";
import { CREATE_LEDGER, pendingScript, READ_LEDGER } from "./migrations";
import { connectorTo, type Connector } from "./postgresql-client";
import { AWAIT_WRITE_LOCK, TAKE_WRITE_LOCK } from "./postgresql-lock";
import type { Patience } from "./postgresql-probe";
import { notifyCarrier } from "./postgresql-signals";
import { CLIENT_OPTIONS, type Connection, type Database } from "./store";

async function hasLedger(client: Client): Promise<boolean> {
  const { rows } = await client.query<{ ledger: string | null }>(`SELECT to_regclass('"_migrations"') AS ledger`);
  return rows[0]!.ledger !== null;
}

export async function holdsStore(url: string): Promise<boolean> {
  const client = await connectorTo({ connectionString: url }).connect();
  return hasLedger(client).finally(() => client.end());
}

async function migrate(connector: Connector): Promise<void> {
  const client = await connector.connect();
  const pending = async (): Promise<string> =>
    pendingScript("postgresql", (await client.query<{ name: string }>(READ_LEDGER)).rows);
  try {
    // A store that is up to date opens without waiting for a writer.
    if ((await hasLedger(client)) && !(await pending())) return;
    await client.query(`BEGIN ISOLATION LEVEL READ COMMITTED; ${AWAIT_WRITE_LOCK}; ${CREATE_LEDGER}`);
    await client.query(`${await pending()}; COMMIT`);
  } finally {
    await client.end();
  }
}

export async function openPostgresql(url: string, patience?: Patience, poolSize?: number): Promise<Connection> {
  const config = { connectionString: url };
  const connector = connectorTo(config, patience);
  await migrate(connector);
  const adapter = new PrismaPg(connector.pool(poolSize), { disposeExternalPool: true });
  const client = new PrismaClient({ adapter, ...CLIENT_OPTIONS });
  return {
    engine: "postgresql",
    carrier: notifyCarrier(config, connector),
    db: client as unknown as Database,
    exclusively: (work) =>
      client.$transaction(
        async (db) => {
          await db.$executeRawUnsafe(TAKE_WRITE_LOCK);
          return work(db as unknown as Database);
        },
        // A stricter level would fix the snapshot before the wait for the lock, and miss the last writer's changes.
        { isolationLevel: "ReadCommitted" },
      ),
    execute: (db, sql, parameters) => db.$executeRawUnsafe(sql, ...parameters),
    close: () => client.$disconnect(),
  };
}

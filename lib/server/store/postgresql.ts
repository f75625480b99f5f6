import { PrismaPg } from "@prisma/adapter-pg";
import pg from "pg";
import { PrismaClient } from "./generated/postgresql/client";
import { CREATE_LEDGER, pendingScript, READ_LEDGER } from "./migrations";
import { notifyCarrier } from "./postgresql-signals";
import { WRITE_LIMITS, type Connection, type Database } from "./store";

/** Any number will do, as long as every release uses the same one. */
const TAKE_WRITE_LOCK = "SELECT pg_advisory_xact_lock(4702111234474983745)";

async function migrate(config: pg.ClientConfig): Promise<void> {
  const client = new pg.Client(config);
  await client.connect();
  try {
    await client.query(`BEGIN; ${TAKE_WRITE_LOCK}; ${CREATE_LEDGER}`);
    const ledger = await client.query<{ name: string }>(READ_LEDGER);
    await client.query(`${pendingScript("postgresql", ledger.rows)}; COMMIT`);
  } finally {
    await client.end();
  }
}

export async function openPostgresql(url: string): Promise<Connection> {
  const config = { connectionString: url, connectionTimeoutMillis: 30_000, application_name: "gatehouse" };
  await migrate(config);
  const client = new PrismaClient({ adapter: new PrismaPg(config), transactionOptions: WRITE_LIMITS });
  return {
    engine: "postgresql",
    carrier: notifyCarrier(config),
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

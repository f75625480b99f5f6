import { randomUUID } from "node:crypto";
import pg from "pg";

/** A PostgreSQL server on which tests may create databases. Without one, they run on SQLite alone. */
export const TEST_DATABASE_URL = process.env.TEST_DATABASE_URL;

async function administer(sql: string): Promise<void> {
  const client = new pg.Client(TEST_DATABASE_URL);
  await client.connect();
  await client.query(sql).finally(() => client.end());
}

export async function createDatabase(): Promise<{ url: string; drop(): Promise<void> }> {
  const name = `gatehouse_test_${randomUUID().replaceAll("-", "")}`;
  await administer(`CREATE DATABASE ${name}`);
  const url = new URL(TEST_DATABASE_URL!);
  url.pathname = `/${name}`;
  return { url: url.href, drop: () => administer(`DROP DATABASE ${name} WITH (FORCE)`) };
}

import { ServiceError } from "@/lib/server/errors";
import { MIGRATIONS } from "./generated/migrations";
import type { Engine } from "./store";

export const CREATE_LEDGER = `CREATE TABLE IF NOT EXISTS "_migrations" ("name" TEXT NOT NULL PRIMARY KEY)`;
export const READ_LEDGER = `SELECT "name" FROM "_migrations"`;

/** One script for every migration that the ledger lacks, or "" if there is none. Run it in a transaction. */
export function pendingScript(engine: Engine, ledger: readonly { name: string }[]): string {
  const unknown = ledger.find(({ name }) => !MIGRATIONS.some((migration) => migration.name === name));
  if (unknown) {
    throw new ServiceError(
      "unavailable",
      `this store was last opened by a newer release of Gatehouse (it has the migration ${unknown.name}); upgrade Gatehouse to use it`,
    );
  }
  return MIGRATIONS.filter((migration) => !ledger.some(({ name }) => name === migration.name))
    .map((migration) => `INSERT INTO "_migrations" VALUES ('${migration.name}');\n${migration[engine]}`)
    .join("\n");
}

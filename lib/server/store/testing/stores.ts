import { describe, onTestFinished } from "vitest";
import { openStore, type StoreLocation } from "@/lib/server/store/open";
import type { Engine, Store } from "@/lib/server/store/store";
import { temporaryFolder } from "@/lib/testing/temporary-folder";
import { createDatabase, TEST_DATABASE_URL } from "./databases";

/** Declares the tests once for SQLite and, where `TEST_DATABASE_URL` names a server, once for PostgreSQL. */
export function describeOnEachEngine(declare: (engine: Engine) => void): void {
  describe("on SQLite", () => declare("sqlite"));
  describe.skipIf(!TEST_DATABASE_URL)("on PostgreSQL (needs TEST_DATABASE_URL)", () => declare("postgresql"));
}

/** An empty data directory and database, which are removed when the running test ends. */
export async function temporaryLocation(engine: Engine): Promise<StoreLocation> {
  const dataDir = temporaryFolder();
  if (engine === "sqlite") return { dataDir };

  const { url, drop } = await createDatabase();
  onTestFinished(drop);
  return { dataDir, databaseUrl: url };
}

/** A store that is closed when the running test ends: a new one on an engine, or another connection to a location. */
export async function temporaryStore(where: Engine | StoreLocation): Promise<Store> {
  const store = await openStore(typeof where === "string" ? await temporaryLocation(where) : where);
  onTestFinished(() => store.close());
  return store;
}

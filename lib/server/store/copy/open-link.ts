import { join } from "node:path";
import type { StoreLocation } from "@/lib/server/store/open";
import type { Link } from "./link";

export async function openLink({ dataDir, databaseUrl }: StoreLocation): Promise<Link> {
  if (databaseUrl) return (await import("./postgresql-link")).linkPostgresql(databaseUrl);
  return (await import("./sqlite-link")).linkSqlite(join(dataDir, "gatehouse.db"));
}

export async function openSnapshot(location: StoreLocation): Promise<Link> {
  const link = await openLink(location);
  await link.beginSnapshot().catch(async (error: unknown) => {
    await link.close();
    throw error;
  });
  return link;
}

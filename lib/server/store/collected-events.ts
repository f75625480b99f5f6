import type { Row, Transaction } from "./store";

/** Of two events with one index, the first is kept. In SQL, which is several times faster than Prisma's upsert. */
export async function insertCollectedEvent(
  { db }: Transaction,
  { sid, ei, part, encrypted }: Omit<Row.CollectedEvent, "id">,
): Promise<void> {
  await db.$executeRaw`INSERT INTO "CollectedEvent" ("sid", "ei", "part", "encrypted")
    VALUES (${sid}, ${ei}, ${part}, ${encrypted}) ON CONFLICT DO NOTHING`;
}

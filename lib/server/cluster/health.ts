import { storable } from "@/lib/server/store/bulk";
import type { Reader, Row, Store, Transaction } from "@/lib/server/store/store";

const MAX_ERROR_LENGTH = 2000;

export const CONNECTION = "Connection";

export type Part = Row.ClusterPart;

async function note(tx: Transaction, name: string, data: Partial<Part> & Pick<Part, "failing">): Promise<void> {
  await tx.db.clusterPart.upsert({ where: { name }, create: { name, ...data }, update: data });
}

/** `name` is what the cluster page calls the part, and `detail` a few words on what it did. */
export function noteSuccess(tx: Transaction, name: string, detail?: string): Promise<void> {
  return note(tx, name, { failing: false, lastSuccessAt: new Date(), detail: detail ? storable(detail) : null });
}

export function noteFailure(tx: Transaction, name: string, error: string): Promise<void> {
  const lastError = storable(error.slice(0, MAX_ERROR_LENGTH));
  return note(tx, name, { failing: true, lastError, lastErrorAt: new Date() });
}

export function reportSuccess(store: Store, name: string, detail?: string): Promise<void> {
  return store.write((tx) => noteSuccess(tx, name, detail));
}

export function reportFailure(store: Store, name: string, error: string): Promise<void> {
  return store.write((tx) => noteFailure(tx, name, error));
}

/** For parts that are no longer configured. */
export async function forgetParts(store: Store, names: readonly string[]): Promise<void> {
  const where = { name: { in: [...names] } };
  if (await store.db.clusterPart.count({ where })) await store.write((tx) => tx.db.clusterPart.deleteMany({ where }));
}

/** It checks no permission. */
export function loadParts({ db }: Reader): Promise<Part[]> {
  return db.clusterPart.findMany({ orderBy: { name: "asc" } });
}

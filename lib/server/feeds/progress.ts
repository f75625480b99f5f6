import type { Row, Store } from "@/lib/server/store/store";

const KEYS_PER_STATEMENT = 500;

export async function saveFile(
  store: Store,
  row: Pick<Row.FeedFile, "source" | "key" | "version"> & Partial<Row.FeedFile>,
): Promise<void> {
  const where = { source_key: { source: row.source, key: row.key } };
  await store.write(({ db }) => db.feedFile.upsert({ where, create: row, update: row }));
}

export async function forgetFiles(store: Store, source: string, keys: string[]): Promise<void> {
  for (let start = 0; start < keys.length; start += KEYS_PER_STATEMENT) {
    const key = { in: keys.slice(start, start + KEYS_PER_STATEMENT) };
    await store.write(({ db }) => db.feedFile.deleteMany({ where: { source, key } }));
  }
}

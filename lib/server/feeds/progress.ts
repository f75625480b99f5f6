import { slicesOf } from "@/lib/common/lists";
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
  for (const some of slicesOf(keys, KEYS_PER_STATEMENT)) {
    await store.write(({ db }) => db.feedFile.deleteMany({ where: { source, key: { in: some } } }));
  }
}

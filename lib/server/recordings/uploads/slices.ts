/** How an upload's events are kept until it is complete. Nothing here checks a permission. */
import { randomUUID } from "node:crypto";
import type { Damage } from "@/lib/recording/damage";
import type { EventBatches, SessionEvent } from "@/lib/recording/event";
import { readStream } from "@/lib/recording/stream/reader";
import { encodePart } from "@/lib/recording/stream/writer";
import { ServiceError } from "@/lib/server/errors";
import type { Vault } from "@/lib/server/recordings/vault";
import type { Row, Store } from "@/lib/server/store/store";

const INLINE_BYTES = 32 * 1024;
const ROWS_PER_QUERY = 200;

type Kept = Pick<Row.UploadSlice, "encrypted" | "part" | "key">;

export async function keepSlice(
  { storage, cipher, encrypts }: Vault,
  sid: string,
  events: SessionEvent[],
): Promise<Kept> {
  const part = await encodePart(events, { encrypt: encrypts ? cipher.encrypt : undefined }).catch((error: unknown) => {
    throw error instanceof RangeError ? new ServiceError("too_large", error.message) : error;
  });
  if (part.length <= INLINE_BYTES) return { encrypted: encrypts, part: new Uint8Array(part), key: null };
  const key = `${sid}.${randomUUID()}.slice`;
  await storage.put(key, [part]);
  return { encrypted: encrypts, part: null, key };
}

/** The events of the slices that reach beyond an index, or beyond an offset of the output. */
export async function* sliceEvents(
  store: Store,
  { storage, cipher }: Vault,
  sid: string,
  { after = -1, offset = -1 } = {},
): EventBatches {
  async function* parts(): AsyncGenerator<Uint8Array> {
    for (let lastIndex = after; ;) {
      const where = { sid, lastIndex: { gt: lastIndex }, endOffset: { gt: offset } };
      const rows = await store.db.uploadSlice.findMany({ where, orderBy: { lastIndex: "asc" }, take: ROWS_PER_QUERY });
      for (const { part, key } of rows) yield* part ? [part] : storage.read(key!);
      if (rows.length < ROWS_PER_QUERY) return;
      lastIndex = rows.at(-1)!.lastIndex;
    }
  }
  const report = ({ code, message }: Damage): void => {
    if (code !== "gap") throw new ServiceError("unavailable", `the upload of ${sid} cannot be read. ${message}`);
  };
  yield* readStream(parts(), { report, decrypt: cipher.decrypt });
}

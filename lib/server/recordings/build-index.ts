import { setTimeout as sleep } from "node:timers/promises";
import type { SessionKind } from "@/lib/recording/kinds";
import { readRecording } from "@/lib/recording/read";
import { ServiceError } from "@/lib/server/errors";
import { insertRows } from "@/lib/server/store/bulk";
import type { Store, Transaction } from "@/lib/server/store/store";
import { isRaised, type StopFlag } from "@/lib/server/threads/stop-flag";
import { packPiece, playbackKey, type Layout } from "./playback-blob";
import { storedFile } from "./stored";
import { BlockWriter, type TextBlock } from "./text-blocks";
import { openVault } from "./vault";

/** Other writers wait while text is indexed, so it goes in by small amounts, with a moment between for them. */
const BLOCKS_PER_WRITE = 48;
const PAUSE_MS = 10;

export interface BuiltIndex {
  layout: Layout;
  searchable: boolean;
}

export async function deleteText(store: Store, recordingId: number): Promise<void> {
  for (;;) {
    const last = await store.db.recordingText.findFirst({
      where: { recordingId },
      orderBy: { block: "desc" },
      select: { block: true },
    });
    if (!last) return;
    const where = { recordingId, block: { gt: last.block - 10 * BLOCKS_PER_WRITE } };
    await store.write(({ db }) => db.recordingText.deleteMany({ where }));
  }
}

export interface IndexRequest {
  sid: string;
  /** The work ends soon after it is raised. */
  stop: StopFlag;
}

/** Runs a stored recording through, and writes its playback blob and its text. Undefined if it has been removed. */
export async function buildIndex(store: Store, { sid, stop }: IndexRequest): Promise<BuiltIndex | undefined> {
  const row = await store.db.recording.findUnique({ where: { sid } });
  if (!row) return undefined;
  const { PlaybackBuilder } = await import("@/lib/recording/playback-builder");
  const vault = await openVault(store);
  const { storage, cipher, searchesEncrypted } = vault;
  if (row.encrypted && !cipher.encrypt) throw new ServiceError("refused", "it is encrypted, and there is no key");
  const searchable = !row.encrypted || searchesEncrypted;
  const builder = new PlaybackBuilder({ kind: row.kind as SessionKind, durationMs: row.durationMs });
  const blocks = new BlockWriter();
  const layout: Layout = [];

  const insert = (tx: Transaction, some: TextBlock[]): Promise<void> =>
    insertRows(
      tx,
      "RecordingText",
      some.map((block) => ({ recordingId: row.id, ...block })),
    );

  async function writeText(atEnd: boolean): Promise<void> {
    for (const line of builder.lines.splice(0)) if (searchable) blocks.add(line);
    if (atEnd) blocks.close();
    while (blocks.full.length >= (atEnd ? 1 : BLOCKS_PER_WRITE)) {
      const some = blocks.full.splice(0, BLOCKS_PER_WRITE);
      await store.write((tx) => insert(tx, some));
      if (blocks.full.length >= BLOCKS_PER_WRITE) await sleep(PAUSE_MS);
    }
  }

  async function* pack(texts: string[]): AsyncGenerator<Uint8Array> {
    for (const text of texts) {
      const piece = await packPiece(text, row!.encrypted ? cipher.encrypt : undefined);
      layout.push((layout.at(-1) ?? 0) + piece.length);
      yield piece;
    }
  }

  const finishedSegments = (): string[] => builder.segments.splice(0).map((segment) => JSON.stringify(segment));

  async function* pieces(): AsyncGenerator<Uint8Array> {
    for await (const batch of readRecording(await storedFile(store, row!, vault), {
      report() {},
      decrypt: cipher.decrypt,
    })) {
      if (isRaised(stop)) throw new ServiceError("unavailable", "indexing was stopped");
      for (const event of batch) builder.add(event);
      yield* pack(finishedSegments());
      await writeText(false);
    }
    const { manifest, thumbnail } = builder.end();
    yield* pack([...finishedSegments(), JSON.stringify(manifest), thumbnail]);
    await writeText(true);
  }

  await deleteText(store, row.id);
  await storage.put(playbackKey(sid), pieces());
  return { layout, searchable };
}

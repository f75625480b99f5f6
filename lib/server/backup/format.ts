/** The entries of a backup. What a release has written here, every later one must read. */
import { gunzipSync, gzipSync } from "node:zlib";
import { z } from "zod";
import { decodeJson } from "@/lib/common/json";
import { ByteReader, type Chunks } from "@/lib/recording/byte-reader";
import type { Batch, TableRow } from "@/lib/server/store/copy/table";
import type { Entry } from "./archive";

export const FORMAT = 1;
export const CONTENTS = "contents.json";

const PIECE_BYTES = 8 * 2 ** 20;

export const headerSchema = z.object({
  format: z.int(),
  release: z.string(),
  createdAt: z.iso.datetime(),
  engine: z.string(),
  migrations: z.array(z.string()),
  withRecordings: z.boolean(),
});
export type Header = z.output<typeof headerSchema>;

export const contentsSchema = z.object({
  rows: z.record(z.string(), z.int()),
  lastIds: z.record(z.string(), z.int()),
  /** Blobs that the tables refer to, and the storage did not have. */
  missing: z.array(z.string()),
  /** Blobs that were copied, and then went away before the tables were read. */
  dropped: z.array(z.string()),
});
export type Contents = z.output<typeof contentsSchema>;

export interface Backup {
  header: Header;
  contents: Contents;
  /** The secret key, in hex. */
  key?: string;
}

export function jsonEntry(name: string, value: Header | Contents): Entry {
  return { name, content: Buffer.from(`${JSON.stringify(value, null, 2)}\n`) };
}

const numbered = (index: number): string => String(index).padStart(6, "0");

/** Tar wants a file's size first, which a stream cannot promise. So a blob is the files of a folder, joined in order. */
export async function* blobEntries(key: string, chunks: Chunks): AsyncGenerator<Entry> {
  const reader = new ByteReader(chunks);
  try {
    for (let index = 0, full = true; full; index++) {
      const content = await reader.read(PIECE_BYTES);
      full = content.length === PIECE_BYTES;
      yield { name: `recordings/${key}/${numbered(index)}`, content };
    }
  } finally {
    await reader.close();
  }
}

export function blobPieceOf({ name }: Entry): { key: string; isFirst: boolean } | undefined {
  const [, key, index] = /^recordings\/(.+)\/(\d+)$/.exec(name) ?? [];
  return key === undefined ? undefined : { key, isFirst: Number(index) === 0 };
}

/** A row to a line. */
export function* tableEntries({ table, rows }: Batch, nextIndex: () => number): Generator<Entry> {
  let text = "";
  for (const [position, row] of rows.entries()) {
    text += `${JSON.stringify(row)}\n`;
    if (text.length < PIECE_BYTES && position < rows.length - 1) continue;
    yield { name: `tables/${table}/${numbered(nextIndex())}.jsonl.gz`, content: gzipSync(text, { level: 3 }) };
    text = "";
  }
}

export function batchOf({ name, content }: Entry): Batch | undefined {
  const table = /^tables\/(\w+)\//.exec(name)?.[1];
  if (table === undefined) return undefined;
  const text = gunzipSync(content, { maxOutputLength: 32 * PIECE_BYTES }).toString();
  const lines = text.split("\n").slice(0, -1);
  return { table, rows: lines.map((line) => decodeJson(line) as TableRow) };
}

/** One blob for each recording holds its segments, its manifest and its thumbnail, each gzipped and perhaps encrypted. */
import { promisify } from "node:util";
import { gzip } from "node:zlib";
import { decodeJson } from "@/lib/common/json";
import { collect } from "@/lib/recording/byte-reader";
import type { Transform } from "@/lib/recording/stream/part";
import { ServiceError } from "@/lib/server/errors";
import type { Row, Store } from "@/lib/server/store/store";
import { openVault } from "./vault";

/** Where each piece ends: the segments, then the manifest, then the thumbnail. */
export type Layout = number[];

export type Piece = number | "manifest" | "thumbnail";

export function playbackKey(sid: string): string {
  return `${sid}.playback`;
}

export async function packPiece(text: string, encrypt?: Transform): Promise<Uint8Array> {
  const packed = await promisify(gzip)(text, { level: 3 });
  return encrypt ? encrypt(packed) : packed;
}

/** Still gzipped, as a browser can take it that way. Checks no permission. */
export async function readPiece(
  store: Store,
  row: Pick<Row.Recording, "sid" | "layout" | "encrypted">,
  piece: Piece,
): Promise<Uint8Array> {
  if (row.layout === null) throw new ServiceError("refused", "this recording is not ready to be played");
  const ends = decodeJson(row.layout) as Layout;
  const segments = ends.length - 2;
  if (typeof piece === "number" && !(Number.isInteger(piece) && piece >= 0 && piece < segments)) {
    throw new ServiceError("not_found", "the recording has no such segment");
  }
  const index = piece === "manifest" ? segments : piece === "thumbnail" ? segments + 1 : piece;
  const { storage, cipher } = await openVault(store);
  const bytes = await collect(storage.read(playbackKey(row.sid), { start: ends[index - 1] ?? 0, end: ends[index]! }));
  if (!row.encrypted) return bytes;
  try {
    if (!cipher.decrypt) throw new Error("there is no key");
    return await cipher.decrypt(bytes);
  } catch (cause) {
    throw new ServiceError("refused", `this recording cannot be decrypted: ${(cause as Error).message}`, { cause });
  }
}

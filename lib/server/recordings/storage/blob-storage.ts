import type { Chunks } from "@/lib/recording/byte-reader";
import { ServiceError } from "@/lib/server/errors";

/** `end` is the first byte that is not wanted. */
export interface ByteRange {
  start: number;
  end: number;
}

export interface BlobEntry {
  key: string;
  size: number;
  modifiedAt: Date;
}

/** Where recordings' bytes live. Keys are relative paths with `/` between their parts. */
export interface BlobStorage {
  /** All or nothing, and durable once it returns. It replaces what the key held. */
  put(key: string, content: Chunks): Promise<void>;
  /** Throws a `not_found` ServiceError if there is no such blob. */
  read(key: string, range?: ByteRange): AsyncIterable<Uint8Array>;
  /** It is no error if there is no such blob. */
  delete(key: string): Promise<void>;
  /** Every blob, at any depth and in no particular order. */
  list(): AsyncIterable<BlobEntry>;
}

export function missingBlob(key: string, cause: unknown): ServiceError {
  return new ServiceError("not_found", `${key} is no longer in the recordings' storage`, { cause });
}

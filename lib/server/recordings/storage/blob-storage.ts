import type { Chunks } from "@/lib/recording/byte-reader";

/** `end` is the first byte that is not wanted. */
export interface ByteRange {
  start: number;
  end: number;
}

/** Where recordings' bytes live. Keys are relative paths with `/` between their parts. */
export interface BlobStorage {
  /** All or nothing, and durable once it returns. It replaces what the key held. */
  put(key: string, content: Chunks): Promise<void>;
  /** Throws a `not_found` ServiceError if there is no such blob. */
  read(key: string, range?: ByteRange): AsyncIterable<Uint8Array>;
  /** It is no error if there is no such blob. */
  delete(key: string): Promise<void>;
}

import { promisify } from "node:util";
import { gzip } from "node:zlib";
import { toJson } from "@/lib/resources/json";
import { memoized } from "@/lib/server/memoized";

const GZIP = "application/gzip";
const SMALLEST_GZIPPED = 64 * 1024;

const plain = memoized((value: object) => Buffer.from(toJson(value)));
const gzipped = memoized((bytes: Buffer) => promisify(gzip)(bytes));

/**
 * A response for a value that never changes, and that many may ask for: it is encoded and compressed only once. Next
 * drops a route's `Content-Encoding`, so the compressed form is a type of its own, for clients that ask for it.
 */
export async function largeJson({ headers }: Request, value: object): Promise<Response> {
  const bytes = plain(value);
  const compress = bytes.length >= SMALLEST_GZIPPED && headers.get("accept")?.includes(GZIP);
  const chunk = compress ? await gzipped(bytes) : bytes;
  // Given bytes, a `Response` would copy them.
  const body = new ReadableStream({
    start(stream) {
      stream.enqueue(chunk);
      stream.close();
    },
  });
  return new Response(body, { headers: { "Content-Type": compress ? GZIP : "application/json" } });
}

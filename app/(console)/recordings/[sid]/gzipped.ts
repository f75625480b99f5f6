/** Passes a stored piece on as it is. No cache may keep it: it can be encrypted at rest, and rights can be taken away. */
export function gzipped(bytes: Uint8Array, type: string): Response {
  return new Response(bytes as Uint8Array<ArrayBuffer>, {
    headers: { "Content-Type": type, "Content-Encoding": "gzip", "Cache-Control": "no-store" },
  });
}

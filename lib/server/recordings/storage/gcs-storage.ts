import { pipeline } from "node:stream/promises";
import type { File } from "@google-cloud/storage";
import { ServiceError } from "@/lib/server/errors";
import { missingBlob, type BlobStorage } from "./blob-storage";
import { bucketFailure, bucketOf } from "./bucket";

const CHUNK_BYTES = 8 * 2 ** 20;

/** Left to search for credentials, the SDK would ask the metadata server, which is for the admin to allow. */
function hasCredentials(): boolean {
  const { GOOGLE_APPLICATION_CREDENTIALS, METADATA_SERVER_DETECTION } = process.env;
  return Boolean(GOOGLE_APPLICATION_CREDENTIALS) || METADATA_SERVER_DETECTION === "assume-present";
}

export async function openGcs(url: URL): Promise<BlobStorage> {
  const bucket = bucketOf(url, ["projectID", "keyName"]);
  // Any other endpoint is an emulator, which gets no credentials.
  const atGoogle = !bucket.endpoint || /(^|\.)googleapis\.com$/.test(new URL(bucket.endpoint).hostname);
  if (atGoogle && !hasCredentials()) {
    const ways = "GOOGLE_APPLICATION_CREDENTIALS to a key file, or on Google Cloud METADATA_SERVER_DETECTION";
    throw new ServiceError("invalid", `gs:// needs credentials: set ${ways} to assume-present`);
  }
  const { Storage } = await import(/* turbopackIgnore: true */ "@google-cloud/storage");
  const objects = new Storage({
    // Objects need no project, but without a name for one the SDK would go looking for it.
    projectId: url.searchParams.get("projectID") || "unused",
    apiEndpoint: bucket.endpoint,
    useAuthWithCustomEndpoint: atGoogle,
  }).bucket(bucket.name);
  const kmsKeyName = url.searchParams.get("keyName") ?? undefined;
  const fileAt = (key: string): File => objects.file(bucket.prefix + key, { kmsKeyName });
  const fail = (cause: unknown): never => {
    throw bucketFailure(bucket, cause);
  };

  return {
    put: (key, content) => pipeline(content, fileAt(key).createWriteStream({ chunkSize: CHUNK_BYTES })).catch(fail),
    async *read(key, range) {
      if (range && range.end <= range.start) return;
      try {
        yield* fileAt(key).createReadStream(range && { start: range.start, end: range.end - 1 });
      } catch (cause) {
        const { code } = cause as { code?: unknown };
        if (code !== 416) throw code === 404 ? missingBlob(key, cause) : fail(cause);
      }
    },
    async delete(key) {
      await fileAt(key).delete({ ignoreNotFound: true }).catch(fail);
    },
    async *list() {
      try {
        for await (const { name, metadata } of objects.getFilesStream({
          prefix: bucket.prefix,
        }) as AsyncIterable<File>) {
          const modifiedAt = new Date(metadata.updated ?? 0);
          yield { key: name.slice(bucket.prefix.length), size: Number(metadata.size), modifiedAt };
        }
      } catch (cause) {
        fail(cause);
      }
    },
  };
}

import { fileURLToPath } from "node:url";
import { ServiceError } from "@/lib/server/errors";
import type { BlobStorage } from "./blob-storage";
import { FileStorage } from "./file-storage";
import { openGcs } from "./gcs-storage";
import { openS3 } from "./s3-storage";

/** A bucket's client keeps its connections and credentials. */
const opened = new Map<string, BlobStorage>();

async function connect(uri: string): Promise<BlobStorage> {
  const url = URL.parse(uri);
  if (url?.protocol === "file:" && url.host === "") return new FileStorage(fileURLToPath(url));
  if (url?.protocol === "s3:") return openS3(url);
  if (url?.protocol === "gs:") return openGcs(url);
  const examples = "file:///var/lib/recordings, s3://bucket/prefix or gs://bucket/prefix";
  throw new ServiceError("invalid", `the recordings' storage must be a URI such as ${examples}`);
}

/** Checks the URI, and contacts nothing. A provider's SDK is loaded with the first URI that needs it. */
export async function openStorage(uri: string): Promise<BlobStorage> {
  const storage = opened.get(uri) ?? (await connect(uri));
  opened.set(uri, storage);
  return storage;
}

import { fileURLToPath } from "node:url";
import { ServiceError } from "@/lib/server/errors";
import type { BlobStorage } from "./blob-storage";
import { FileStorage } from "./file-storage";

export async function openStorage(uri: string): Promise<BlobStorage> {
  const url = URL.parse(uri);
  if (url?.protocol === "file:" && url.host === "") return new FileStorage(fileURLToPath(url));
  throw new ServiceError("invalid", "the recordings' storage must be a URI such as file:///var/lib/recordings");
}

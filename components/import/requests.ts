import { withParams } from "@/components/ui/search-params";
import type { Failure } from "@/lib/server/failure";
import type { ImportStatus, UploadPreview } from "@/lib/server/resources/upload-tasks";
import { MAX_UPLOAD_BYTES } from "./limits";

export type Answer<T> =
  { value: T; error?: undefined } | { value?: undefined; error: Pick<Failure, "message"> & Partial<Failure> };

async function send<T>(path: string, files: File[], signal?: AbortSignal): Promise<Answer<T>> {
  if (files.reduce((bytes, { size }) => bytes + size, 0) > MAX_UPLOAD_BYTES) {
    return {
      error: {
        message: `This is more than ${MAX_UPLOAD_BYTES / 2 ** 20} MiB. Import it in parts, or with gatehouse create.`,
      },
    };
  }
  const body = new FormData();
  for (const file of files) body.append("file", file);
  try {
    const response = await fetch(path, { method: "POST", body, signal });
    const answer: unknown = await response.json();
    return response.ok ? { value: answer as T } : (answer as { error: Failure });
  } catch {
    return { error: { message: "The server did not answer." } };
  }
}

export function requestPreview(files: File[], signal: AbortSignal): Promise<Answer<UploadPreview>> {
  return send("/import/preview", files, signal);
}

export function requestImport(
  files: File[],
  fingerprint: string,
  confirmation?: string,
): Promise<Answer<Record<ImportStatus, number>>> {
  return send(withParams("/import/apply", { fingerprint, confirmation }), files);
}

/** A copy in memory, so that what is imported is what was previewed even if the file changes on disk. */
export async function snapshot(file: File): Promise<File> {
  return file.size > MAX_UPLOAD_BYTES ? file : new File([await file.arrayBuffer()], file.name);
}

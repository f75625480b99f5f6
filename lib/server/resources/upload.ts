import type { Context } from "@/lib/server/context";
import { offThread } from "@/lib/server/threads/off-thread";
import { requireMightImport } from "./import";
import type { ImportStatus, UploadedFile, UploadPreview } from "./upload-tasks";

/** A few hundred resources. More would hold up other requests while they are read. */
const LIGHT_BYTES = 2 ** 17;

function isLight(files: readonly UploadedFile[]): boolean {
  return files.reduce((total, { bytes }) => total + bytes.length, 0) <= LIGHT_BYTES;
}

export async function previewUpload(
  { store, actor }: Context,
  files: readonly UploadedFile[],
  signal?: AbortSignal,
): Promise<UploadPreview> {
  requireMightImport(actor);
  return offThread(store, "previewFiles", { actor, files }, { light: isLight(files), signal });
}

/** Refused if the store no longer holds what the preview with this fingerprint was made against. */
export async function importUpload(
  { store, actor }: Context,
  files: readonly UploadedFile[],
  fingerprint: string,
  confirmation?: string,
): Promise<Record<ImportStatus, number>> {
  requireMightImport(actor);
  return offThread(store, "importFiles", { actor, files, fingerprint, confirmation }, { light: isLight(files) });
}

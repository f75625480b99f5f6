import { MAX_UPLOAD_BYTES } from "@/components/import/limits";
import type { Context } from "@/lib/server/context";
import { ServiceError } from "@/lib/server/errors";
import { requireMightImport } from "@/lib/server/resources/import";
import type { UploadedFile } from "@/lib/server/resources/upload-tasks";
import { readBody } from "@/lib/server/web/input";

/** Uploads come by route, as a server action's body is held to a megabyte. */
export async function uploadedFiles({ actor }: Context, request: Request): Promise<UploadedFile[]> {
  requireMightImport(actor);
  const body = new Uint8Array(await readBody(request, MAX_UPLOAD_BYTES));
  const form = await new Response(body, { headers: request.headers }).formData().catch((cause: unknown) => {
    throw new ServiceError("invalid", "the request's body is not a form with files", { cause });
  });
  const files = form.getAll("file").filter((entry) => typeof entry !== "string");
  return Promise.all(files.map(async (file) => ({ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) })));
}

import { uploadedFiles } from "@/app/(console)/import/files";
import { previewUpload } from "@/lib/server/resources/upload";
import { route } from "@/lib/server/web/route";

export const POST = route(async (context, request) =>
  Response.json(await previewUpload(context, await uploadedFiles(context, request), request.signal)),
);

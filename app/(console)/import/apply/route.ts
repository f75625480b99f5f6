import { uploadedFiles } from "@/app/(console)/import/files";
import { importUpload } from "@/lib/server/resources/upload";
import { route } from "@/lib/server/web/route";

export const POST = route(async (context, request) => {
  const fingerprint = request.nextUrl.searchParams.get("fingerprint") ?? "";
  const confirmation = request.nextUrl.searchParams.get("confirmation") ?? undefined;
  return Response.json(await importUpload(context, await uploadedFiles(context, request), fingerprint, confirmation));
});

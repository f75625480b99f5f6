import { ServiceError } from "@/lib/server/errors";
import { largeJson } from "@/lib/server/web/large-json";
import { route } from "@/lib/server/web/route";
import { PARCELS, type ParcelName } from "@/lib/server/workbench/handover";

export const GET = route<{ parcel: string }>(async (context, request, { parcel }) => {
  if (!Object.hasOwn(PARCELS, parcel)) throw new ServiceError("not_found", "no page takes such data");
  return largeJson(request, await PARCELS[parcel as ParcelName](context));
});

import { publishKeys } from "@/lib/server/sso/endpoints";
import { publicRoute } from "@/lib/server/web/site";

export const GET = publicRoute(publishKeys);

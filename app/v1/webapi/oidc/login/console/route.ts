import { startConsoleLogin } from "@/lib/server/sso/endpoints";
import { publicRoute } from "@/lib/server/web/site";

export const POST = publicRoute(startConsoleLogin);

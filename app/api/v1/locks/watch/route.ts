import { watchQuery } from "@/lib/server/api/locks-api";
import { streamLocks } from "@/lib/server/locks/watch";
import { parseInput } from "@/lib/server/web/input";
import { route } from "@/lib/server/web/route";

export const GET = route((context, request) => {
  const { self, heartbeat_ms: heartbeatMs, ...session } = parseInput(watchQuery, request.nextUrl.searchParams);
  return streamLocks(context, { heartbeatMs, self: self ? session : undefined });
});

import type { IncomingMessage, ServerResponse } from "node:http";
import type { Runtime } from "@/lib/server/runtime";

async function isReady({ store, stopping }: Runtime): Promise<boolean> {
  if (stopping.aborted) return false;
  return store.db.resource.findFirst({ select: { kind: true } }).then(
    () => true,
    () => false,
  );
}

/** `/healthz` says that the process answers, and `/readyz` that its store does too. False for any other path. */
export async function answerHealth(
  request: IncomingMessage,
  response: ServerResponse,
  runtime: Runtime,
): Promise<boolean> {
  const path = request.url?.split("?")[0];
  if (path !== "/healthz" && path !== "/readyz") return false;
  const ok = path === "/healthz" || (await isReady(runtime));
  response.writeHead(ok ? 200 : 503, { "Content-Type": "application/json", "Cache-Control": "no-store" });
  response.end(JSON.stringify({ status: ok ? "ok" : "unavailable" }));
  return true;
}

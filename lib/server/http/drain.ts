import { EventEmitter, once } from "node:events";
import type { Server, ServerResponse } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { log } from "@/lib/server/log";

export const DEFAULT_GRACE_MS = 5000;

/**
 * Follows a server's requests, and returns the way to close it: idle connections go at once, and requests under way
 * get `graceMs`. It listens until the end, so that a probe hears a 503 and not a refused connection.
 */
export function drainable(server: Server): (graceMs: number) => Promise<void> {
  const open = new Set<ServerResponse>();
  const news = new EventEmitter();
  const sockets = new Set<{ destroy(): void }>();
  // Node's own list lacks those that have not finished their TLS handshake.
  server.on("connection", (socket) => sockets.add(socket.once("close", () => sockets.delete(socket))));
  server.on("request", (_, response) => {
    open.add(response);
    response.once("close", () => open.delete(response) && open.size === 0 && news.emit("idle"));
  });

  return async (graceMs) => {
    server.closeIdleConnections();
    for (const response of open) if (!response.headersSent) response.setHeader("Connection", "close");
    if (open.size > 0) await Promise.race([once(news, "idle"), sleep(graceMs, undefined, { ref: false })]);
    if (open.size > 0) log.warn("requests were cut off, as their time to finish was over", { count: open.size });
    const closed = once(server.close(), "close");
    for (const socket of sockets) socket.destroy();
    await closed;
  };
}

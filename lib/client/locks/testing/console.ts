import { createServer } from "node:http";
import { connect, createServer as createTcpServer, type Server, type Socket } from "node:net";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { NextRequest } from "next/server";
import { onTestFinished } from "vitest";
import { GET } from "@/app/api/v1/locks/watch/route";
import { setRuntime } from "@/lib/server/runtime";
import type { Store } from "@/lib/server/store/store";
import { listenOnLoopback } from "@/lib/testing/loopback";

async function listen(server: Server): Promise<number> {
  const port = await listenOnLoopback(server);
  onTestFinished(() => void server.close());
  return port;
}

/** The real route on a real socket, without the rest of Next. */
function serveWatch(store: Store): Promise<number> {
  setRuntime({ store, secure: false, stopping: new AbortController().signal });
  const server = createServer(async ({ url, headers }, response) => {
    const request = new NextRequest(`http://127.0.0.1${url}`, { headers: headers as Record<string, string> });
    const answer = await GET(request, { params: Promise.resolve({}) });
    response.writeHead(answer.status, Object.fromEntries(answer.headers));
    await pipeline(Readable.fromWeb(answer.body as never), response).catch(() => {});
  });
  return listen(server);
}

/** A console behind a network that the test can break: `cut` resets connections, and `silent` swallows their bytes. */
export async function consoleBehindNetwork(store: Store) {
  const port = await serveWatch(store);
  const sockets = new Set<Socket>();
  let state: "up" | "cut" | "silent" = "up";
  const set = (next: typeof state) => {
    state = next;
    if (next !== "silent") for (const socket of sockets) socket.destroy();
  };
  const relay = createTcpServer((client) => {
    if (state === "cut") return void client.destroy();
    const server = connect(port, "127.0.0.1");
    for (const [from, to] of [
      [client, server],
      [server, client],
    ]) {
      sockets.add(from);
      from.on("data", (bytes) => state === "up" && to.write(bytes));
      from.on("error", () => {}).on("close", () => to.end());
    }
  });
  onTestFinished(() => set("cut"));
  return { addr: `http://127.0.0.1:${await listen(relay)}`, set };
}

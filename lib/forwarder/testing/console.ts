import type { IncomingMessage } from "node:http";
import { NextRequest } from "next/server";
import { onTestFinished } from "vitest";
import * as events from "@/app/api/v1/events/route";
import * as forwarders from "@/app/api/v1/forwarders/[id]/route";
import * as resources from "@/app/api/v1/resources/route";
import * as sessionEvents from "@/app/api/v1/sessions/[sid]/events/route";
import type { Context } from "@/lib/server/context";
import { listen, type ListenOptions } from "@/lib/server/http/listener";
import { protect } from "@/lib/server/http/protect";
import { setRuntime } from "@/lib/server/runtime";

async function answer(incoming: IncomingMessage, origin: URL): Promise<Response> {
  const body = incoming.method === "GET" ? undefined : Buffer.concat(await incoming.toArray());
  const url = new URL(incoming.url!, origin);
  const request = new NextRequest(url, { method: incoming.method, headers: incoming.headers as HeadersInit, body });
  const [topic, id = ""] = url.pathname.split("/").slice(3);
  const handlers = {
    events: events.GET,
    forwarders: forwarders.PUT,
    resources: resources.POST,
    sessions: sessionEvents.GET,
  };
  return handlers[topic as keyof typeof handlers](request, { params: Promise.resolve({ id, sid: id }) });
}

/** The real listener, guard and routes that a forwarder meets, without a build of Next. Gives the origin. */
export async function serveApi({ store }: Context, tls?: ListenOptions["tls"]): Promise<string> {
  setRuntime({ store, secure: Boolean(tls), stopping: new AbortController().signal });
  const { server, url } = await listen({ host: "127.0.0.1", port: 0, tls });
  server.on("request", async (incoming, outgoing) => {
    if (!protect(incoming, outgoing, { secure: Boolean(tls) })) return;
    const response = await answer(incoming, url);
    outgoing.writeHead(response.status).end(await response.text());
  });
  onTestFinished(() => server.close().closeAllConnections());
  return url.origin;
}

import { once } from "node:events";
import { createServer, type IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";

export interface Listener {
  port: number;
  close(): Promise<void>;
}

/** A small server for the browser's way back to a command. It takes only GET. */
export async function listenForBrowser(
  { host, port }: { host: string; port: number },
  answer: (request: Request) => Promise<Response>,
): Promise<Listener> {
  async function respond({ method, url = "", headers: { cookie = "" } }: IncomingMessage): Promise<Response> {
    if (method !== "GET" || !url.startsWith("/")) return new Response(null, { status: 404 });
    return answer(new Request(`http://localhost${url}`, { headers: { cookie } }));
  }

  const underWay = new Set<Promise<unknown>>();
  const server = createServer((request, response) => {
    const sent = respond(request)
      .then(async (reply) => {
        const body = await reply.text();
        await new Promise<void>((done) =>
          response.on("close", done).writeHead(reply.status, Object.fromEntries(reply.headers)).end(body, done),
        );
      })
      .catch(() => response.destroy())
      .finally(() => underWay.delete(sent));
    underWay.add(sent);
  });
  await once(server.listen(port, host.replace(/^\[|\]$/g, "")), "listening");
  return {
    port: (server.address() as AddressInfo).port,
    async close() {
      // The browser's last page is still on its way when the command has what it came for.
      await Promise.all(underWay);
      server.closeAllConnections();
      await once(server.close(), "close");
    },
  };
}

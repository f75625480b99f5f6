import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:https";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { listenOnLoopback } from "@/lib/testing/loopback";

export const PASSPHRASE = "open sesame";

export type Received = Record<string, unknown>;

/**
 * Stands in for Fluentd's HTTP input, with the files that `configure` wrote into `keys`. It demands a client
 * certificate, takes an object or an array, answers 413 past its size limit and hangs up, and closes idle connections.
 */
export async function startReceiver(keys: string, { keepsEvents = true, delayMs = 0 } = {}) {
  const read = (name: string) => readFileSync(join(keys, name));
  const receiver = {
    url: "",
    count: 0,
    requests: [] as { path: string; body: string; events: Received[] }[],
    refusals: 0,
    maxBytes: 32 * 2 ** 20,
    /** The status for a request. Its events are kept if that is a success. */
    answer: (_events: Received[]): number => 200,
    events: (path = "/test.log") => receiver.requests.flatMap((each) => (each.path === path ? each.events : [])),
    async stop() {
      const closed = once(server.close(), "close");
      server.closeAllConnections();
      await closed;
    },
    async restart() {
      await receiver.stop();
      await once(server.listen(port, "127.0.0.1"), "listening");
    },
  };

  const tls = { ca: read("ca.crt"), cert: read("server.crt"), key: read("server.key"), passphrase: PASSPHRASE };
  const server = createServer({ ...tls, requestCert: true, keepAliveTimeout: 10_000 }, async (request, response) => {
    const refuse = (status: number, headers = {}) => {
      receiver.refusals++;
      response.writeHead(status, headers).end();
    };
    if (Number(request.headers["content-length"]) > receiver.maxBytes) return refuse(413, { Connection: "close" });
    if (request.method !== "POST" || request.headers["content-type"] !== "application/json") return refuse(400);
    const delay = delayMs > 0 && sleep(delayMs);
    const chunks = await request.toArray().catch(() => undefined);
    if (!chunks) return;
    const body = Buffer.concat(chunks).toString();
    const events = [JSON.parse(body)].flat() as Received[];
    await delay;
    const status = receiver.answer(events);
    if (status >= 300) return refuse(status, status === 429 ? { "Retry-After": "1" } : {});
    receiver.count += events.length;
    if (keepsEvents) receiver.requests.push({ path: request.url!, body, events });
    response.writeHead(status).end();
  });
  const port = await listenOnLoopback(server);
  receiver.url = `https://127.0.0.1:${port}`;
  return receiver;
}

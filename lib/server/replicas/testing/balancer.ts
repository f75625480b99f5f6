import { createServer, request as forward } from "node:http";
import { pipeline } from "node:stream";
import { onTestFinished } from "vitest";
import { listenOnLoopback } from "@/lib/testing/loopback";

/** Hands each request to the next of `targets`, which are origins, for the running test. It retries nothing. */
export async function startBalancer() {
  const targets = new Set<string>();
  const served: { target: string; path: string }[] = [];
  const server = createServer((request, response) => {
    const { method, headers, url: path = "/" } = request;
    const target = [...targets][served.length % targets.size]!;
    served.push({ target, path });
    const onward = forward(target + path, { method, headers, agent: false }, (answer) => {
      response.writeHead(answer.statusCode!, answer.headers).flushHeaders();
      pipeline(answer, response, () => {});
    });
    onward.on("error", () => (response.headersSent ? response.destroy() : response.writeHead(502).end()));
    response.on("close", () => onward.destroy());
    request.pipe(onward);
  });
  const port = await listenOnLoopback(server);
  onTestFinished(() => server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${port}`, targets, served };
}

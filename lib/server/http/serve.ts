import type { IncomingMessage, ServerResponse } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { lockFeed } from "@/lib/server/locks/feed";
import { logFault } from "@/lib/server/log";
import { setRuntime } from "@/lib/server/runtime";
import type { Store } from "@/lib/server/store/store";
import { admission, type RateOptions } from "./admission";
import { DEFAULT_GRACE_MS, drainable } from "./drain";
import { answerHealth } from "./health";
import { listen, type ListenOptions } from "./listener";
import { observe } from "./observe";
import { answerOutage } from "./outage-page";
import { protect } from "./protect";
import { routePatterns } from "./routes";

export interface ServeOptions extends ListenOptions, RateOptions {
  /** The folder that holds Next's build. */
  packageRoot: string;
  publicUrl?: string;
  trustProxy?: boolean;
  dev?: boolean;
  /** Runs once the port is taken, and before any request is answered. */
  prepare?(): Promise<void>;
  /** In milliseconds: how long `close` goes on serving while a load balancer notices, and then waits for requests. */
  shutdownDelay?: number;
  shutdownGrace?: number;
}

export interface RunningConsole {
  /** The origin that it listens on. */
  url: string;
  close(): Promise<void>;
}

type Handler = (request: IncomingMessage, response: ServerResponse) => Promise<void>;

async function startNext({ packageRoot, dev }: ServeOptions, url: URL): Promise<Handler> {
  Object.assign(process.env, { NODE_ENV: dev ? "development" : "production", NEXT_TELEMETRY_DISABLED: "1" });
  // Next would mend a lock file above the current directory from the registry, and read a `.env` such as Compose's.
  Object.assign(process.env, { NEXT_IGNORE_INCORRECT_LOCKFILE: "1", __NEXT_PROCESSED_ENV: "true" });
  // Next fetches the page that an action redirects to, and would otherwise go by the client's Host header.
  process.env.__NEXT_PRIVATE_ORIGIN = url.origin;
  const { default: next } = await import("next");
  const app = next({ dev, dir: packageRoot, hostname: url.hostname, port: Number(url.port) });
  await app.prepare();
  return app.getRequestHandler();
}

function turnAway(response: ServerResponse): void {
  response.writeHead(503, { "Content-Type": "application/json", "Retry-After": "1" });
  response.end(JSON.stringify({ error: { code: "unavailable", message: "the server is shutting down; try again" } }));
}

export async function serveConsole(store: Store, options: ServeOptions): Promise<RunningConsole> {
  const { publicUrl, tls, trustProxy, dev, shutdownDelay = 0, shutdownGrace = DEFAULT_GRACE_MS } = options;
  const secure = publicUrl ? publicUrl.startsWith("https:") : tls !== undefined;
  const [unready, stop] = [new AbortController(), new AbortController()];
  const runtime = { store, publicUrl, secure, stopping: stop.signal };
  setRuntime(runtime);
  await lockFeed(store).catchUp();

  const routeOf = await routePatterns(options.packageRoot);
  const { server, url } = await listen(options);
  const drain = drainable(server);
  const starting = Promise.resolve(options.prepare?.()).then(() => startNext(options, url));
  const admit = admission(store, options);
  const answer: Handler = async (request, response) => {
    if (!protect(request, response, { publicUrl, secure, trustProxy, dev })) return;
    const handle = await starting;
    if (unready.signal.aborted) response.setHeader("Connection", "close");
    if (await answerHealth(request, response, { ...runtime, stopping: unready.signal })) return;
    if (!(await admit(request, response))) return;
    if (stop.signal.aborted) turnAway(response);
    else if (!(await answerOutage(request, response, store))) await handle(request, response);
  };
  server.on("request", (request, response) => {
    void observe(request, response, { route: routeOf(request.url ?? "/") }, () =>
      answer(request, response).catch((error: unknown) => {
        logFault(error);
        response.destroy();
      }),
    );
  });

  async function close(): Promise<void> {
    unready.abort();
    await sleep(shutdownDelay);
    stop.abort();
    await drain(shutdownGrace);
  }

  try {
    await starting;
  } catch (error) {
    await drain(0);
    throw error;
  }
  return { url: url.origin, close };
}

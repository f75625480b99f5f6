import type { IncomingMessage, ServerResponse } from "node:http";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { lockFeed } from "@/lib/server/locks/feed";
import { logFault } from "@/lib/server/log";
import { Pages } from "@/lib/server/pages/pages";
import { RenderThread } from "@/lib/server/pages/render-thread";
import { pageRoutes } from "@/lib/server/pages/routes";
import { defaultRenderThreads } from "@/lib/server/pages/thread-count";
import { setRuntime } from "@/lib/server/runtime";
import type { Store } from "@/lib/server/store/store";
import { admission, type RateOptions } from "./admission";
import { DEFAULT_GRACE_MS, drainable } from "./drain";
import { answerHealth } from "./health";
import { listen, type ListenOptions } from "./listener";
import { startNext } from "./next-app";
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
  /** How many further threads may render pages under load. */
  renderThreads?: number;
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

/** Nobody waits for their pages any more, and what is left of them ends with the process. */
const THREADS_END_MS = 500;

function turnAway(response: ServerResponse): void {
  response.writeHead(503, { "Content-Type": "application/json", "Retry-After": "1" });
  response.end(JSON.stringify({ error: { code: "unavailable", message: "the server is shutting down; try again" } }));
}

export async function serveConsole(store: Store, options: ServeOptions): Promise<RunningConsole> {
  const { packageRoot, publicUrl, tls, trustProxy, dev, renderThreads = defaultRenderThreads() } = options;
  const { shutdownDelay = 0, shutdownGrace = DEFAULT_GRACE_MS } = options;
  const secure = publicUrl ? publicUrl.startsWith("https:") : tls !== undefined;
  const [unready, stop] = [new AbortController(), new AbortController()];
  const runtime = { store, publicUrl, secure, stopping: stop.signal };
  setRuntime(runtime);
  await lockFeed(store).catchUp();

  const routeOf = await routePatterns(packageRoot);
  // Under --dev Next compiles a page as it serves it.
  const placeOf = dev ? undefined : await pageRoutes(packageRoot);
  const { server, url } = await listen(options);
  const drain = drainable(server);
  const next = { packageRoot, origin: url.origin, dev };
  const starting = Promise.resolve(options.prepare?.()).then(() => startNext(next));
  const pages = new Pages(async (request, response) => (await starting)(request, response), {
    count: renderThreads,
    create: () => new RenderThread(join(packageRoot, "dist", "render-thread.js"), runtime, next),
  });
  const admit = admission(store, options);
  const answer = async (request: IncomingMessage, response: ServerResponse, route: string): Promise<void> => {
    if (!protect(request, response, { publicUrl, secure, trustProxy, dev })) return;
    const handle = await starting;
    if (unready.signal.aborted) response.setHeader("Connection", "close");
    if (await answerHealth(request, response, { ...runtime, stopping: unready.signal })) return;
    if (!(await admit(request, response))) return;
    if (stop.signal.aborted) return turnAway(response);
    if (await answerOutage(request, response, store)) return;
    const place = request.method === "GET" && placeOf?.(route);
    await (place ? pages.answer(request, response, place === "own thread") : handle(request, response));
  };
  server.on("request", (request, response) => {
    const route = routeOf(request.url ?? "/");
    void observe(request, response, { route }, () =>
      answer(request, response, route).catch((error: unknown) => {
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
    await Promise.race([pages.close(), sleep(THREADS_END_MS, undefined, { ref: false })]);
  }

  try {
    await starting;
  } catch (error) {
    await drain(0);
    throw error;
  }
  return { url: url.origin, close };
}

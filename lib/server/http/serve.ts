import { once } from "node:events";
import type { IncomingMessage, ServerResponse } from "node:http";
import { lockFeed } from "@/lib/server/locks/feed";
import { logFault } from "@/lib/server/log";
import { setRuntime } from "@/lib/server/runtime";
import type { Store } from "@/lib/server/store/store";
import { answerHealth } from "./health";
import { listen, type ListenOptions } from "./listener";
import { observe } from "./observe";
import { protect } from "./protect";
import { routePatterns } from "./routes";

/** How long requests that are under way get to finish at shutdown. */
const GRACE_MS = 5000;

export interface ServeOptions extends ListenOptions {
  /** The folder that holds Next's build. */
  packageRoot: string;
  publicUrl?: string;
  trustProxy?: boolean;
  dev?: boolean;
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

export async function serveConsole(store: Store, options: ServeOptions): Promise<RunningConsole> {
  const { publicUrl, tls, trustProxy, dev } = options;
  const secure = publicUrl ? publicUrl.startsWith("https:") : tls !== undefined;
  const stop = new AbortController();
  const runtime = { store, publicUrl, secure, stopping: stop.signal };
  setRuntime(runtime);
  await lockFeed(store).catchUp();

  const routeOf = await routePatterns(options.packageRoot);
  const { server, url } = await listen(options);
  const starting = startNext(options, url);
  const answer: Handler = async (request, response) => {
    if (!protect(request, response, { publicUrl, secure, trustProxy, dev })) return;
    const handle = await starting;
    if (!(await answerHealth(request, response, runtime))) await handle(request, response);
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
    stop.abort();
    const deadline = setTimeout(() => server.closeAllConnections(), GRACE_MS);
    await once(server.close(), "close");
    clearTimeout(deadline);
  }

  try {
    await starting;
  } catch (error) {
    await close();
    throw error;
  }
  return { url: url.origin, close };
}

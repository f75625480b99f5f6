import type { IncomingMessage, ServerResponse } from "node:http";

export type Handler = (request: IncomingMessage, response: ServerResponse) => Promise<void>;

export interface NextOptions {
  /** The folder that holds Next's build. */
  packageRoot: string;
  /** Where this machine reaches the console. */
  origin: string;
  dev?: boolean;
}

export async function startNext({ packageRoot, origin, dev }: NextOptions): Promise<Handler> {
  Object.assign(process.env, { NODE_ENV: dev ? "development" : "production", NEXT_TELEMETRY_DISABLED: "1" });
  // Next would mend a lock file above the current directory from the registry, and read a `.env` such as Compose's.
  Object.assign(process.env, { NEXT_IGNORE_INCORRECT_LOCKFILE: "1", __NEXT_PROCESSED_ENV: "true" });
  // Next fetches the page that an action redirects to, and would otherwise go by the client's Host header.
  process.env.__NEXT_PRIVATE_ORIGIN = origin;
  const { default: next } = await import("next");
  const { hostname, port } = new URL(origin);
  const app = next({ dev, dir: packageRoot, hostname, port: Number(port) });
  await app.prepare();
  return app.getRequestHandler();
}

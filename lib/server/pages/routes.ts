import { readFile } from "node:fs/promises";
import { join } from "node:path";

export type Place = "own thread" | "any thread";

/** These use what only the server's own thread holds: who is watching, the recorders' timing, a token's keys. */
const OWN_THREAD = /^\/recordings\/./;

/** Says where the page of a route's pattern may be rendered, and nothing for a route that is no page. */
export async function pageRoutes(packageRoot: string): Promise<(route: string) => Place | undefined> {
  // Without a build it is for Next to say so.
  const text = await readFile(join(packageRoot, ".next", "app-path-routes-manifest.json"), "utf8").catch(() => "{}");
  const routes = Object.entries(JSON.parse(text) as Record<string, string>);
  const pages = new Set(routes.flatMap(([file, route]) => (file.endsWith("/page") ? route : [])));
  return (route) => (pages.has(route) ? (OWN_THREAD.test(route) ? "own thread" : "any thread") : undefined);
}

import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { decodeJson } from "@/lib/common/json";
import { hostHasToken } from "@/lib/server/recordings/keys/pkcs11";

export type Place = "own thread" | "any thread";

/** These use what only the server's own thread holds: who is watching, and the recorders' timing. */
const OWN_THREAD = /^\/recordings\/./;
/** These may decrypt a summary. Each thread would offer a wrong PIN once more, and a token locks itself after a few. */
const USE_KEYS = ["/", "/recordings"];

export function placeOf(route: string): Place {
  return OWN_THREAD.test(route) || (USE_KEYS.includes(route) && hostHasToken()) ? "own thread" : "any thread";
}

/** Says where the page of a route's pattern may be rendered, and nothing for a route that is no page. */
export async function pageRoutes(packageRoot: string): Promise<(route: string) => Place | undefined> {
  // Without a build it is for Next to say so.
  const text = await readFile(join(packageRoot, ".next", "app-path-routes-manifest.json"), "utf8").catch(() => "{}");
  const routes = Object.entries(decodeJson(text) as Record<string, string>);
  const pages = new Set(routes.flatMap(([file, route]) => (file.endsWith("/page") ? route : [])));
  return (route) => (pages.has(route) ? placeOf(route) : undefined);
}

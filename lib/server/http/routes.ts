import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { decodeJson } from "@/lib/common/json";

interface RoutesManifest {
  staticRoutes: { page: string }[];
  dynamicRoutes: { page: string; regex: string }[];
}

const PROBES = ["/healthz", "/readyz"];
const ICONS = ["/icon.svg", "/favicon.ico"];
const ASSET_FOLDERS = ["/_next/", "/z3/"];

/** Requests that come all the time and tell nothing, unless they fail. */
export function isRoutine(route: string): boolean {
  return route.endsWith("/*") || route === "/metrics" || ICONS.includes(route) || PROBES.includes(route);
}

/**
 * Gives the pattern that a URL falls under, such as `/api/v1/sessions/[sid]`, or `other`. There are only so many of
 * them, and none holds anything that a client wrote.
 */
export async function routePatterns(packageRoot: string): Promise<(url: string) => string> {
  const { staticRoutes, dynamicRoutes } = await readFile(
    join(packageRoot, ".next", "routes-manifest.json"),
    "utf8",
  ).then(
    (text) => decodeJson(text) as RoutesManifest,
    // Under --dev there may be no build.
    (): RoutesManifest => ({ staticRoutes: [], dynamicRoutes: [] }),
  );
  const fixed = new Set([...PROBES, ...ICONS, ...staticRoutes.map(({ page }) => page)]);
  const patterns = dynamicRoutes.map(({ page, regex }) => ({ page, regex: new RegExp(regex) }));
  return (url) => {
    const [path = ""] = url.split("?", 1);
    if (fixed.has(path)) return path;
    const folder = ASSET_FOLDERS.find((each) => path.startsWith(each));
    return folder ? `${folder}*` : (patterns.find(({ regex }) => regex.test(path))?.page ?? "other");
  };
}

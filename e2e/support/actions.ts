import { readFileSync } from "node:fs";

const MANIFEST = new URL("../../.next/server/server-reference-manifest.json", import.meta.url);

export interface BuiltAction {
  id: string;
  name: string;
  /** A page that it can be posted to. */
  path: string;
}

/** Every server action of the build, as Next has listed them. */
export function builtActions(): BuiltAction[] {
  const { node } = JSON.parse(readFileSync(MANIFEST, "utf8")) as {
    node: Record<string, { exportedName: string; workers: Record<string, unknown> }>;
  };
  return Object.entries(node).map(([id, { exportedName, workers }]) => ({
    id,
    name: exportedName,
    path:
      Object.keys(workers)[0]!
        .replace(/^app|\/\(\w+\)|\/page$/g, "")
        .replace(/\[[^/]*\]/g, "x") || "/",
  }));
}

/** Calls a server action the way a page does. */
export function postAction(origin: string, name: string, input: unknown, headers: Record<string, string> = {}) {
  const { id, path } = builtActions().find((action) => action.name === name || action.id === name)!;
  return fetch(origin + path, {
    method: "POST",
    headers: { "Next-Action": id, Origin: origin, ...headers },
    body: JSON.stringify([input]),
    redirect: "manual",
  });
}

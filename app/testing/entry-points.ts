import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const METHODS = ["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"];

export interface EntryPoint {
  type: "page" | "route" | "action";
  /** "page /accounts/[name]", "PUT /api/v1/…" or "action signInAction". */
  label: string;
  path: string;
  /** The export's name: a method or an action's. */
  name: string;
  // eslint-disable-next-line @typescript-eslint/no-explicit-any
  handler: any;
}

function sourceFiles(): string[] {
  return ["app", "components", "lib"]
    .flatMap((folder) => readdirSync(join(ROOT, folder), { recursive: true }).map((file) => `${folder}/${file}`))
    .filter((file) => /\.[jt]sx?$/.test(file) && !/\.test\.|\/(testing|generated)\//.test(file));
}

const read = (file: string) => readFileSync(join(ROOT, file), "utf8");

/** Files with an action inside a function, which cannot be imported and so cannot be walked. */
export function filesWithInlineActions(): string[] {
  return sourceFiles().filter((file) => /\{\s*["']use server["']/.test(read(file)));
}

/** Everything in the sources that a request can reach. */
export async function findEntryPoints(): Promise<EntryPoint[]> {
  const found: EntryPoint[] = [];
  for (const file of sourceFiles()) {
    const leaf = /^app\/(?:.*\/)?(page|route)\.\w+$/.exec(file)?.[1];
    const type = (leaf ?? (/^["']use server["']/m.test(read(file)) && "action")) as EntryPoint["type"] | false;
    if (!type) continue;
    const path = file.replace(/^app|\/\([^/]*\)|\/[^/]*$/g, "") || "/";
    for (const [name, handler] of Object.entries(await import(/* @vite-ignore */ join(ROOT, file)))) {
      if (type === "page" ? name !== "default" : type === "route" && !METHODS.includes(name)) continue;
      const label = { page: `page ${path}`, route: `${name} ${path}`, action: `action ${name}` }[type];
      found.push({ type, label, path, name, handler });
    }
  }
  return found;
}

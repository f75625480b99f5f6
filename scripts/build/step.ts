import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";

export interface Step {
  name: string;
  /** Files and folders whose contents decide the result. */
  inputs: string[];
  /** The step runs again when one of these is missing. */
  outputs: string[];
  run(): void | Promise<void>;
}

const STAMPS = "node_modules/.cache/gatehouse";
const TEST_FILE = /\.test\.tsx?$|[\\/]testing[\\/]/;

export function filesUnder(path: string): string[] {
  if (!existsSync(path)) return [];
  if (statSync(path).isFile()) return [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesUnder(join(path, name)));
}

export function sourcesUnder(path: string): string[] {
  return filesUnder(path).filter((file) => !TEST_FILE.test(file));
}

/** Contents, not times: a checkout or a rebase touches files without changing them. */
export function fingerprint(inputs: string[]): string {
  const hash = createHash("sha256");
  for (const file of inputs.flatMap(sourcesUnder)) hash.update(`${file}\0`).update(readFileSync(file));
  return hash.digest("hex");
}

export async function runIfStale(step: Step): Promise<void> {
  const stamp = join(STAMPS, step.name);
  const current = fingerprint(step.inputs);
  if ([stamp, ...step.outputs].every(existsSync) && readFileSync(stamp, "utf8") === current) return;

  const started = performance.now();
  rmSync(stamp, { force: true });
  await step.run();
  mkdirSync(STAMPS, { recursive: true });
  writeFileSync(stamp, current);
  console.error(`Built ${step.name} in ${((performance.now() - started) / 1000).toFixed(1)} s`);
}

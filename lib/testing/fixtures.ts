import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** A file or folder under `fixtures/`. */
export function fixturePath(path: string): string {
  return fileURLToPath(new URL(`../../fixtures/${path}`, import.meta.url));
}

export function readJsonLines<T>(path: string): T[] {
  const lines = readFileSync(fixturePath(path), "utf8").trimEnd().split("\n");
  return lines.map((line) => JSON.parse(line) as T);
}

/**
 * Third-party examples stay under their own licences, in a folder beside the checkout.
 * Where it is absent this says so and returns undefined, for `describe.skipIf`.
 */
export function thirdPartyPath(path: string): string | undefined {
  const found = fileURLToPath(new URL(`../../../shared/data/${path}`, import.meta.url));
  if (existsSync(found)) return found;
  console.warn(`Skipping the tests on third-party examples: ../shared/data/${path} is absent.`);
  return undefined;
}

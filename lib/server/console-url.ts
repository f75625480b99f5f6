/** The address that the server last ran at, for commands that print links. */
import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";

export const DEFAULT_HOST = "127.0.0.1";
export const DEFAULT_PORT = 3000;

export function rememberUrl(dataDir: string, url: string): Promise<void> {
  return writeFile(join(dataDir, "url"), `${url}\n`);
}

export async function recallUrl(dataDir: string): Promise<string> {
  const text = await readFile(join(dataDir, "url"), "utf8").catch(() => "");
  return text.trim() || `http://${DEFAULT_HOST}:${DEFAULT_PORT}`;
}

import { homedir } from "node:os";
import { join, resolve } from "node:path";

function userDataDir(): string {
  if (process.platform === "darwin") return join(homedir(), "Library", "Application Support");
  if (process.platform === "win32") return process.env.LOCALAPPDATA || join(homedir(), "AppData", "Local");
  return process.env.XDG_DATA_HOME || join(homedir(), ".local", "share");
}

export function resolveDataDir(given?: string): string {
  return resolve(given || process.env.GATEHOUSE_DATA_DIR || join(userDataDir(), "gatehouse"));
}

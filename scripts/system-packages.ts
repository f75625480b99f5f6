import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { succeeds } from "./run";

export function findOnPath(name: string): string | undefined {
  const file = process.platform === "win32" ? `${name}.exe` : name;
  return (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => join(folder, file))
    .find(existsSync);
}

/** Does nothing unless this is root with apt, as in a CI container. */
export function tryInstallingWithApt(name: string): void {
  if (process.getuid?.() !== 0 || !findOnPath("apt-get") || !succeeds("apt-get", ["update"])) return;
  succeeds("apt-get", ["install", "--yes", "--no-install-recommends", name], { DEBIAN_FRONTEND: "noninteractive" });
}

import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export interface Fleet {
  roles: string;
  users: string;
  nodes: string;
  /** Pairs of role names, of which the second is a respelling of the first. */
  planted: [string, string][];
}

/** Writes a seeded fleet, which is removed when the process ends, and gives its files' paths. */
export function makeFleet(sizes: Partial<Record<"roles" | "users" | "nodes", number>> = {}): Fleet {
  const folder = mkdtempSync(join(tmpdir(), "gatehouse-fleet-"));
  process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
  const flags = Object.entries(sizes).map(([name, count]) => `--${name}=${count}`);
  execFileSync(process.execPath, [fileURLToPath(new URL("make-fleet.mjs", import.meta.url)), folder, ...flags]);
  return {
    roles: join(folder, "roles.yaml"),
    users: join(folder, "users.yaml"),
    nodes: join(folder, "nodes.yaml"),
    planted: JSON.parse(readFileSync(join(folder, "planted.json"), "utf8")) as Fleet["planted"],
  };
}

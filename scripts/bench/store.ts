// Whole `gatehouse` processes on a new store: SQLite, or the empty PostgreSQL database that DATABASE_URL names.
import { dirname, join } from "node:path";
import { measureCommand } from "./support/command";
import { makeFleet } from "./support/fleet";
import { report } from "./support/measure";

const { nodes } = makeFleet({ nodes: 10_000 });

function measure(label: string, args: string[], expectedLines: number): void {
  const { seconds, peakMb, stdout } = measureCommand([...args, "--data-dir", join(dirname(nodes), "store")]);
  if (stdout.split("\n").length <= expectedLines) throw new Error(`gatehouse ${args.join(" ")} printed too little`);
  report(label, seconds, "s");
  report("  peak memory", peakMb, "MB");
}

measure("create a store and print one role", ["get", "role/editor"], 1);
measure("import 10,000 nodes", ["create", nodes], 10_000);
measure("import them again, unchanged", ["create", "--force", nodes], 10_000);
measure("export them", ["get", "nodes"], 10_000);

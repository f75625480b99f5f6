// Reads a fleet's YAML with the one reader: parsing, schemas and the search for unknown fields.
import { readFileSync } from "node:fs";
import { readResourcesOrThrow } from "@/lib/resources/read";
import { makeFleet } from "./support/fleet";
import { elapsedMs, peakMemoryMb, report } from "./support/measure";

for (const [nodes, goalMs] of [
  [10_000, 2000],
  [100_000, 20_000],
] as const) {
  const fleet = makeFleet({ nodes });
  const files = [fleet.nodes, fleet.roles, fleet.users];
  const ms = await elapsedMs(() => files.map((file) => readResourcesOrThrow(readFileSync(file))));
  report(`${nodes.toLocaleString("en-US")} nodes, 1,000 roles and 1,000 users`, ms, "ms", { atMost: goalMs });
}
report("peak memory", peakMemoryMb(), "MB", { atMost: 1000 });

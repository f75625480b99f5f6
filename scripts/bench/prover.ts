import { readFileSync } from "node:fs";
import type * as Library from "@/lib/prover";
import { readResourcesOrThrow } from "@/lib/resources/read";
import { makeFleet } from "./support/fleet";
import { mean, peakMemoryMb, percentile, report } from "./support/measure";

const PAIRS = 1_000;

// The built library, as its users get it.
const { compareRoles } = (await import(new URL("../../dist/rbac.js", import.meta.url).href)) as typeof Library;

const fleet = makeFleet({ users: 1, nodes: 1 });
const roles = new Map(
  readResourcesOrThrow(readFileSync(fleet.roles)).resources.map(({ name, value }) => [name, value]),
);
const names = [...roles.keys()];

async function measure(label: string, pairs: readonly [string, string][]): Promise<void> {
  const times: number[] = [];
  let undecided = 0;
  for (const [first, second] of pairs) {
    const started = performance.now();
    const { aspects } = await compareRoles([roles.get(first)!], [roles.get(second)!]);
    times.push(performance.now() - started);
    if (Object.values(aspects).some(({ relation }) => relation === "undecided")) undecided += 1;
  }
  report(`${label}: mean`, mean(times), "ms", { atMost: 8 });
  report(`${label}: p99`, percentile(times, 99), "ms", { atMost: 50 });
  report(`${label}: undecided`, undecided, "pairs", { atMost: 0 });
}

const spread = (step: number, count: number): [string, string][] =>
  Array.from({ length: count }, (_, index) => [
    names[index % names.length]!,
    names[(index * step + 1) % names.length]!,
  ]);

// Warm on a few pairs. Most patterns of the measured ones are then still new to the caches.
for (const [first, second] of spread(7, 100))
  await compareRoles([roles.get(first)!], [roles.get(first)!, roles.get(second)!]);
await measure(`${PAIRS} unrelated pairs`, spread(389, PAIRS));
await measure(`${fleet.planted.length} respelt pairs`, fleet.planted);

const exploding = (tail: string): object => ({
  kind: "role",
  version: "v7",
  metadata: { name: "exploding" },
  spec: { allow: { app_labels: { id: `^(a|b)*a${tail}$` } } },
});
const started = performance.now();
const { relation } = await compareRoles([exploding("(a|b){40}")], [exploding("[ab]{39}(b|a)")], { timeoutMs: 2_000 });
report(`an exploding pattern, given 2 s, is ${relation} after`, performance.now() - started, "ms", { atMost: 2_200 });
report("peak memory", peakMemoryMb(), "MB", { atMost: 1_024 });

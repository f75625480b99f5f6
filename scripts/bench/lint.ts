import type { Finding } from "@/lib/rbac/lint/finding";
import { measureCommand } from "./support/command";
import { makeFleet } from "./support/fleet";
import { report } from "./support/measure";

function lint(roles: number, mostSeconds: number): number {
  const fleet = makeFleet({ roles, users: 1, nodes: 1 });
  const { seconds, peakMb, stdout } = measureCommand(["roles", "lint", fleet.roles, "--json"]);
  const { findings } = JSON.parse(stdout) as { findings: Finding[] };
  const groups = findings.filter(({ rule }) => rule === "duplicate").map((finding) => finding.roles);
  const missed = fleet.planted.filter((pair) => !groups.some((group) => pair.every((name) => group.includes(name))));
  report(`lint of ${roles} roles, whole process`, seconds, "s", { atMost: mostSeconds });
  report("  peak memory", peakMb, "MB", { atMost: 1_024 });
  report(`  missed, of ${fleet.planted.length} planted duplicates`, missed.length, "pairs", { atMost: 0 });
  return seconds;
}

lint(10_000, 15 * lint(1_000, 10));

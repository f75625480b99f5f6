// `gatehouse roles query` as a whole process, on the default fleet and on ten times its nodes and its roles.
import { measureCommand } from "./support/command";
import { makeFleet } from "./support/fleet";
import { report } from "./support/measure";

function query(label: string, sizes: Parameters<typeof makeFleet>[0]): number {
  const { nodes, roles, users } = makeFleet(sizes);
  const { seconds, peakMb, stdout } = measureCommand(["roles", "query", nodes, roles, "--users", users, "--json"]);
  report(label, seconds, "s", sizes ? undefined : { atMost: 5 });
  report("  allowed pairs", stdout.split("\n").length - 1, "");
  report("  peak memory", peakMb, "MB", { atMost: 1000 });
  return seconds;
}

const base = query("1,000 users and roles, 10,000 nodes", undefined);
report("  time against the first", query("100,000 nodes", { nodes: 100_000 }) / base, "x", { atMost: 15 });
report("  time against the first", query("10,000 roles", { roles: 10_000 }) / base, "x", { atMost: 15 });

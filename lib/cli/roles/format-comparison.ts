import { printable } from "@/lib/cli/output";
import { ASPECT_TITLES, describeObstacle } from "@/lib/prover/summary";
import { ASPECTS, type AspectName, type Comparison, type Side, type Witness } from "@/lib/prover/types";
import type { Decision } from "@/lib/rbac/types";
import type { ReadResource } from "@/lib/resources/read";

/** A decision, and under it the clauses that settled it with their places in the file. */
export function decisionLines({ summary, reasons }: Decision, roles: readonly ReadResource[]): string[] {
  const clauses = reasons
    .filter(({ decisive }) => decisive)
    .map(({ roleIndex, path, message }) => {
      const role = roles[roleIndex];
      return `  ${role ? `${role.file}:${role.locate(path).line}: ` : ""}${message}`;
    });
  return [summary, ...clauses];
}

export const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

function witnessLines(witness: Witness, sides: Record<Side, ReadResource[]>): string[] {
  const traces = (["first", "second"] as const).flatMap((side) => {
    const [summary, ...clauses] = decisionLines(witness.decisions[side], sides[side]);
    return [`${side}: ${summary}`, ...clauses];
  });
  return [`Only with the ${witness.allowedBy}: ${witness.description}`, ...indented(traces)];
}

export function formatComparison(comparison: Comparison, sides: Record<Side, ReadResource[]>): string {
  const { relation, summary, aspects, notes } = comparison;
  const aspectLines = (name: AspectName): string[] => {
    const { relation, witnesses, obstacle } = aspects[name];
    const differences = name === "other" ? aspects.other.differences : [];
    return [
      `${ASPECT_TITLES[name].title.padEnd(14)}${differences.length > 0 ? "different" : relation}`,
      ...indented([
        ...witnesses.flatMap((witness) => witnessLines(witness, sides)),
        ...differences.map(({ field, first, second }) => `${field}: ${first ?? "not set"} → ${second ?? "not set"}`),
        ...(obstacle ? [`Why: ${describeObstacle(obstacle)}`] : []),
      ]),
    ];
  };
  const lines = [
    `${relation}: ${summary}`,
    "",
    ...ASPECTS.flatMap(aspectLines),
    ...(notes.length > 0 ? ["", ...notes] : []),
  ];
  return lines.map(printable).join("\n");
}

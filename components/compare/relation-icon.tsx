import type { ReactElement } from "react";
import { CircleHelp } from "@/components/ui/icons";
import type { Relation } from "@/lib/prover/types";

type Circle = [x: number, radius: number];

/** The first side's circle, then the second's. */
const CIRCLES: Record<Exclude<Relation, "undecided">, Circle[]> = {
  equivalent: [[12, 10]],
  narrower: [
    [8.5, 4.5],
    [12, 10],
  ],
  wider: [
    [12, 10],
    [15.5, 4.5],
  ],
  incomparable: [
    [8, 7],
    [16, 7],
  ],
};

/** A Venn diagram of what the two sides allow. */
export function RelationIcon({ relation, className }: { relation: Relation; className: string }): ReactElement {
  if (relation === "undecided") return <CircleHelp className={className} />;
  return (
    <svg
      viewBox="0 0 24 24"
      aria-hidden
      fill="currentColor"
      fillOpacity={0.14}
      stroke="currentColor"
      strokeWidth={1.75}
      className={className}
    >
      {CIRCLES[relation].map(([x, radius]) => (
        <circle key={x} cx={x} cy={12} r={radius} />
      ))}
      {relation === "equivalent" && <path d="M8 9.75h8M8 14.25h8" strokeLinecap="round" />}
    </svg>
  );
}

import type { ReactElement } from "react";
import { cn } from "@/components/ui/cn";
import { TONE_FILL, TONE_TEXT, type Tone } from "@/components/ui/tone";
import type { Comparison, Relation } from "@/lib/prover/types";
import { RelationIcon } from "./relation-icon";

const HEADLINES: Record<Relation, string> = {
  equivalent: "Equivalent, and interchangeable",
  narrower: "The first is narrower",
  wider: "The first is wider",
  incomparable: "Incomparable",
  undecided: "Undecided",
};

export function toneOf(relation: Relation): Tone {
  return relation === "equivalent" ? "success" : relation === "undecided" ? "special" : "warning";
}

/** Green is for a full proof alone. */
export function headlineOf({ relation, interchangeable, aspects }: Comparison): { tone: Tone; text: string } {
  if (relation !== "equivalent" || interchangeable) return { tone: toneOf(relation), text: HEADLINES[relation] };
  return [aspects.denies, aspects.other].some((aspect) => toneOf(aspect.relation) === "warning")
    ? { tone: "warning", text: "Same access, but not interchangeable" }
    : { tone: "special", text: "Same access; the rest is undecided" };
}

export function Verdict({ comparison }: { comparison: Comparison }): ReactElement {
  const { tone, text } = headlineOf(comparison);
  return (
    <div className="flex items-start gap-3.5">
      <span
        className={cn("mt-0.5 grid size-10 shrink-0 place-items-center rounded-lg", TONE_FILL[tone], TONE_TEXT[tone])}
      >
        <RelationIcon relation={comparison.relation} className="size-6" />
      </span>
      <div className="min-w-0">
        <h2 className="text-lg/6 font-semibold tracking-tight">{text}</h2>
        <p className="text-muted text-base wrap-anywhere">{comparison.summary}</p>
      </div>
    </div>
  );
}

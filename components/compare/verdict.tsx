import {
  ChevronLeft,
  ChevronRight,
  CircleHelp,
  Equal,
  EqualApproximately,
  EqualNot,
  type LucideIcon,
} from "lucide-react";
import type { ReactElement } from "react";
import { cn } from "@/components/ui/cn";
import { TONE_FILL, TONE_TEXT, type Tone } from "@/components/ui/tone";
import type { Comparison, Relation } from "@/lib/prover/types";

interface Look {
  tone: Tone;
  icon: LucideIcon;
}

export const RELATION_LOOKS: Record<Relation, Look> = {
  equivalent: { tone: "success", icon: Equal },
  narrower: { tone: "warning", icon: ChevronLeft },
  wider: { tone: "warning", icon: ChevronRight },
  incomparable: { tone: "warning", icon: EqualNot },
  undecided: { tone: "special", icon: CircleHelp },
};

const HEADLINES: Record<Relation, string> = {
  equivalent: "Equivalent, and interchangeable",
  narrower: "The first is narrower",
  wider: "The first is wider",
  incomparable: "Incomparable",
  undecided: "Undecided",
};

/** Green is for a full proof alone. */
export function headlineOf({ relation, interchangeable }: Comparison): Look & { text: string } {
  return relation === "equivalent" && !interchangeable
    ? { tone: "warning", icon: EqualApproximately, text: "Equivalent in access only" }
    : { ...RELATION_LOOKS[relation], text: HEADLINES[relation] };
}

export function Verdict({ comparison }: { comparison: Comparison }): ReactElement {
  const { tone, icon: Icon, text } = headlineOf(comparison);
  return (
    <div className="flex items-start gap-3.5">
      <span
        className={cn("mt-0.5 grid size-10 shrink-0 place-items-center rounded-lg", TONE_FILL[tone], TONE_TEXT[tone])}
      >
        <Icon className="size-5 stroke-2" />
      </span>
      <div className="min-w-0">
        <h2 className="text-lg/6 font-semibold tracking-tight">{text}</h2>
        <p className="text-muted text-base wrap-anywhere">{comparison.summary}</p>
      </div>
    </div>
  );
}

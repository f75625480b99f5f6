/** What a comparison of the saved role with its draft means to the person who is editing. */
import type { Tone } from "@/components/ui/tone";
import { ASPECTS, type Comparison, type Side, type Witness } from "@/lib/prover/types";

export interface Effect {
  headline: string;
  tone: Tone;
  gained: Witness[];
  lost: Witness[];
}

/** A resource that is reached is also seen, which is not worth saying twice. */
function witnessesFor({ aspects }: Comparison, side: Side): Witness[] {
  const [reach = [], listing = [], principals = [], ...others] = ASPECTS.map((name) =>
    aspects[name].witnesses.filter(({ allowedBy }) => allowedBy === side),
  );
  const used = [...reach, ...principals];
  const all = [...(used.length > 0 ? used : listing), ...others.flat()];
  return all.filter(({ description }, index) => all.findIndex((other) => other.description === description) === index);
}

/** The saved role is the first side. Unlike `relation`, this counts what a deny takes from the user's other roles. */
export function effectOf(comparison: Comparison): Effect {
  const gained = witnessesFor(comparison, "second");
  const lost = witnessesFor(comparison, "first");
  const undecided = ASPECTS.some((name) => comparison.aspects[name].relation === "undecided");

  function look(): [headline: string, tone: Tone] {
    if (gained.length > 0 && lost.length > 0) return ["Adds and removes access", "warning"];
    if (gained.length > 0) return [undecided ? "Adds access, and may remove some" : "Adds access", "warning"];
    if (lost.length > 0)
      return undecided ? ["Removes access, and may add some", "special"] : ["Removes access", "accent"];
    if (undecided) return ["Undecided", "special"];
    return comparison.interchangeable ? ["No change", "success"] : ["Changes other fields", "warning"];
  }
  const [headline, tone] = look();
  return { headline, tone, gained, lost };
}

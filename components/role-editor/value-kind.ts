import type { Tone } from "@/components/ui/tone";
import { patternKind, type PatternKind } from "@/lib/language/pattern";
import { parseTemplate } from "@/lib/language/template";

export type ValueKind = PatternKind | "template";

export const VALUE_KINDS: Record<ValueKind, { tone: Tone; meaning: string }> = {
  literal: { tone: "neutral", meaning: "Matches exactly this text" },
  glob: { tone: "accent", meaning: "Each * matches any text; nothing else is special" },
  regex: { tone: "special", meaning: "An RE2 regular expression, as it starts with ^ and ends with $" },
  template: { tone: "warning", meaning: "Filled in from the user's traits" },
};

/** How Teleport reads a label value. Templates are filled in before anything is taken for a pattern. */
export function valueKind(value: string): ValueKind {
  return parseTemplate(value).kind === "literal" ? patternKind(value) : "template";
}

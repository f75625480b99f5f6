import type { ComponentProps, ReactElement } from "react";
import { LabelChips } from "./chips";
import { cn } from "./cn";
import { TONE_FILL, TONE_TEXT, type Tone } from "./tone";

export { Blank, Chip, ChipList } from "./chips";

/** A state, in words. The colour only repeats what the words say. */
export function Badge({
  tone = "neutral",
  className,
  ...props
}: ComponentProps<"span"> & { tone?: Tone }): ReactElement {
  const shape = "inline-flex h-5 shrink-0 items-center gap-1 rounded px-1.5 text-xs font-medium whitespace-nowrap";
  return <span className={cn(shape, "[&_svg]:size-3", TONE_FILL[tone], TONE_TEXT[tone], className)} {...props} />;
}

export function LabelList({ labels, max }: { labels: Record<string, string>; max?: number }): ReactElement {
  // As an object, a label called `__proto__` would be dropped on its way to the browser.
  return <LabelChips pairs={Object.entries(labels)} max={max} />;
}

export function Kbd({ className, ...props }: ComponentProps<"kbd">): ReactElement {
  const shape = "inline-flex h-[1.125rem] min-w-[1.125rem] items-center justify-center rounded border px-1";
  return <kbd className={cn(shape, "bg-subtle text-2xs text-faint font-sans font-medium", className)} {...props} />;
}

"use client";

// Client components, as a table has hundreds: the server then sends their values, and not their markup a second time.
import type { ComponentProps, ReactElement, ReactNode } from "react";
import { cn } from "./cn";

/** A value from the user's data, such as a login or a role's name. */
export function Chip({ className, ...props }: ComponentProps<"span">): ReactElement {
  const shape = "inline-block max-w-full shrink-0 truncate rounded border bg-subtle px-1.5 align-middle";
  return <span className={cn(shape, "font-mono text-xs leading-[1.125rem]", className)} {...props} />;
}

interface ChipListProps {
  items: ReactNode[];
  /** For table cells: one line of at most this many, and a count of the rest. */
  max?: number;
}

export function ChipList({ items, max }: ChipListProps): ReactElement {
  if (items.length === 0) return <Blank />;
  const chips = items.slice(0, max).map((item, index) => (
    <Chip key={index} className={max === undefined ? "wrap-anywhere whitespace-pre-wrap" : undefined}>
      {item}
    </Chip>
  ));
  if (max === undefined) return <span className="flex flex-wrap items-center gap-1">{chips}</span>;
  return (
    <span className="flex items-center">
      {/* Those that do not fit give way to an ellipsis, so that the first can be read. Cut alike, none could. */}
      <span className="min-w-0 truncate *:not-last:mr-1">{chips}</span>
      {items.length > max && <span className="text-faint ml-1 shrink-0 text-xs">+{items.length - max}</span>}
    </span>
  );
}

export function LabelChips({ pairs, max }: { pairs: [key: string, value: string][]; max?: number }): ReactElement {
  const items = pairs.map(([key, value]) => (
    <span key={key} title={`${key}: ${value}`}>
      <span className="text-faint">{key}:</span> {value === "" ? '""' : value}
    </span>
  ));
  return <ChipList items={items} max={max} />;
}

/** Stands where there is no value. */
export function Blank(): ReactElement {
  return <span className="text-faint">–</span>;
}

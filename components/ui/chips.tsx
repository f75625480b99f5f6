"use client";

// Client components, as a table has hundreds: the server then sends their values, and not their markup a second time.
import type { ComponentProps, ReactElement, ReactNode } from "react";

/** A value from the user's data, such as a login or a role's name. */
export function Chip({ className, ...props }: ComponentProps<"span">): ReactElement {
  return <span className={className ? `chip ${className}` : "chip"} {...props} />;
}

interface ChipListProps {
  items: ReactNode[];
  /** For table cells: one line of at most this many, and a count of the rest. */
  max?: number;
}

const WHOLE = "wrap-anywhere whitespace-pre-wrap";

function Chips({ chips, count, max }: { chips: ReactElement[]; count: number; max?: number }): ReactElement {
  if (count === 0) return <Blank />;
  if (max === undefined) return <span className="flex flex-wrap items-center gap-1">{chips}</span>;
  return (
    <span className="flex items-center">
      {/* Those that do not fit give way to an ellipsis, so that the first can be read. Cut alike, none could. */}
      <span className="min-w-0 truncate *:not-last:mr-1">{chips}</span>
      {count > max && <span className="text-faint ml-1 shrink-0 text-xs">{`+${count - max}`}</span>}
    </span>
  );
}

export function ChipList({ items, max }: ChipListProps): ReactElement {
  const chips = items.slice(0, max).map((item, index) => (
    <Chip key={index} className={max === undefined ? WHOLE : undefined}>
      {item}
    </Chip>
  ));
  return <Chips chips={chips} count={items.length} max={max} />;
}

export function LabelChips({ pairs, max }: { pairs: [key: string, value: string][]; max?: number }): ReactElement {
  const chips = pairs.slice(0, max).map(([key, value]) => (
    <Chip key={key} title={`${key}: ${value}`} className={max === undefined ? WHOLE : undefined}>
      <span className="text-faint">{`${key}:`}</span>
      {` ${value === "" ? '""' : value}`}
    </Chip>
  ));
  return <Chips chips={chips} count={pairs.length} max={max} />;
}

/** Stands where there is no value. */
export function Blank(): ReactElement {
  return <span className="text-faint">–</span>;
}

"use client";

import { useId, type ReactElement, type ReactNode } from "react";
import { cn } from "./cn";

interface SegmentedProps<T extends string> {
  label: string;
  value: T;
  onChange(value: T): void;
  /** An option whose label is an icon needs a `title`. */
  options: readonly { value: T; label: ReactNode; title?: string }[];
  className?: string;
}

/** One choice among a few, all in view. Radio buttons underneath. */
export function Segmented<T extends string>({
  label,
  value,
  onChange,
  options,
  className,
}: SegmentedProps<T>): ReactElement {
  const name = useId();
  const hasChoice = options.some((option) => option.value === value);
  return (
    <div
      role="radiogroup"
      aria-label={label}
      className={cn("bg-fill inline-flex h-7 w-fit shrink-0 rounded-md p-0.5", className)}
    >
      {options.map((option) => (
        <label
          key={option.value}
          title={option.title}
          className={cn(
            "outline-accent relative flex items-center gap-1.5 rounded px-2 text-xs font-medium whitespace-nowrap has-focus-visible:z-10 has-focus-visible:outline-2 [&_svg]:size-3.5",
            option.value === value ? "bg-surface text-fg ring-line-strong/70 ring-1" : "text-muted hover:text-fg",
          )}
        >
          <input
            type="radio"
            name={name}
            aria-label={typeof option.label === "string" ? undefined : option.title}
            checked={option.value === value}
            // A dialog gives the focus to the first thing that can be tabbed to, which must be the chosen one.
            tabIndex={hasChoice && option.value !== value ? -1 : undefined}
            onChange={() => onChange(option.value)}
            className="absolute inset-0 size-full cursor-pointer opacity-0"
          />
          {option.label}
        </label>
      ))}
    </div>
  );
}

"use client";

import { Command } from "cmdk";
import { useState, type ReactElement } from "react";
import { cn } from "@/components/ui/cn";
import { formatCount } from "@/components/ui/format";
import { Check, type LucideIcon } from "@/components/ui/icons";
import type { Facet } from "@/lib/server/audit/search";
import { FilterPopover } from "./filter-popover";

const MOST_SHOWN = 60;
const ITEM = "data-[selected=true]:bg-fill flex h-8 cursor-pointer items-center gap-2 rounded px-2";

interface FacetFilterProps {
  icon: LucideIcon;
  label: string;
  facets: (Pick<Facet, "value"> & Partial<Facet>)[];
  chosen: string[];
  onChange(chosen: string[]): void;
  /** Why `facets` could not be fetched. */
  error?: string;
  onOpen?(): void;
}

function Choices({ label, facets, chosen, onChange, error }: FacetFilterProps): ReactElement {
  const [text, setText] = useState("");
  // What was chosen on opening stays on top, and nothing moves under the pointer afterwards.
  const [pinned] = useState(chosen);
  const typed = text.trim();
  const counts = new Map(facets.map(({ value, count }) => [value, count]));
  const matching = [...new Set([...pinned, ...counts.keys(), ...chosen])].filter((value) =>
    value.toLowerCase().includes(typed.toLowerCase()),
  );
  // Only the commonest values are listed, so any other can be typed.
  const shown = new Set([...matching.slice(0, MOST_SHOWN), ...(typed ? [typed] : [])]);

  return (
    <Command label={`Find a ${label.toLowerCase()}`} shouldFilter={false} loop>
      <Command.Input
        value={text}
        onValueChange={setText}
        placeholder={`Find a ${label.toLowerCase()}`}
        className="placeholder:text-faint h-9 w-full border-b px-3 outline-none"
      />
      <Command.List label={`${label}s`} className="max-h-72 overflow-y-auto p-1">
        {[...shown].map((value) => {
          const isChosen = chosen.includes(value);
          const count = counts.get(value);
          return (
            <Command.Item
              key={value}
              value={JSON.stringify(value)}
              aria-checked={isChosen}
              onSelect={() => onChange(isChosen ? chosen.filter((other) => other !== value) : [...chosen, value])}
              className={ITEM}
            >
              <span
                className={cn(
                  "grid size-3.5 shrink-0 place-items-center rounded-[3px] border",
                  isChosen ? "bg-accent border-accent text-surface" : "border-line-strong",
                )}
              >
                {isChosen && <Check className="size-3" />}
              </span>
              <span className="mr-auto truncate" title={value}>
                {value}
              </span>
              <span className="text-faint text-xs tabular-nums">
                {counts.has(value) ? count && formatCount(count) : "as typed"}
              </span>
            </Command.Item>
          );
        })}
      </Command.List>
      {error && (
        <p role="alert" className="text-danger border-t px-3 py-2 text-xs">
          The list could not be loaded, but you can type a {label.toLowerCase()}. {error}
        </p>
      )}
    </Command>
  );
}

/** Any number of the values of one field. */
export function FacetFilter(props: FacetFilterProps): ReactElement {
  const { icon, label, chosen, onOpen } = props;
  return (
    <FilterPopover
      onOpen={onOpen}
      icon={icon}
      label={label}
      value={chosen.length > 1 ? `${chosen[0]} +${chosen.length - 1}` : chosen[0]}
    >
      <Choices {...props} />
    </FilterPopover>
  );
}

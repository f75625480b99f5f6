"use client";

import { Popover } from "radix-ui";
import { useState, type ReactElement } from "react";
import { Button } from "@/components/ui/button";
import { Field, Input } from "@/components/ui/field";
import { Check, Clock } from "@/components/ui/icons";
import { parseBound } from "@/lib/audit/bounds";
import { parseDuration } from "@/lib/resources/duration";
import { FilterPopover } from "./filter-popover";
import { clockTime, type FilterView } from "./view";

type Range = Pick<FilterView, "from" | "to">;

interface RangeFilterProps extends Range {
  onChange(range: Range): void;
}

const PRESETS = new Map([
  [undefined, "All time"],
  ["1h", "Last hour"],
  ["24h", "Last 24 hours"],
  ["7d", "Last 7 days"],
  ["30d", "Last 30 days"],
]);

function describeBound(text: string, edge: "from" | "to"): string {
  if (parseDuration(text) !== undefined) return `${text} ago`;
  return clockTime(parseBound(text, edge) ?? 0).replace(edge === "from" ? /( 00:00)?:00$/ : /( 23:59)?:59$/, "");
}

function describeRange({ from, to }: Range): string | undefined {
  if (!to) return from && (PRESETS.get(from) ?? `Since ${describeBound(from, "from")}`);
  const end = describeBound(to, "to");
  if (!from) return `Until ${end}`;
  const start = describeBound(from, "from");
  return start === end ? start : `${start} – ${end.replace(start.slice(0, 11), "")}`;
}

function CustomRange({ from, to, onChange }: RangeFilterProps): ReactElement {
  const inputText = (text: string | undefined, edge: "from" | "to"): string =>
    text
      ? clockTime(parseBound(text, edge) ?? 0)
          .slice(0, 16)
          .replace(" ", "T")
      : "";
  const [start, setStart] = useState(() => inputText(from, "from"));
  const [end, setEnd] = useState(() => inputText(to, "to"));
  const isBackward = start !== "" && end !== "" && end < start;
  return (
    <div className="flex flex-col gap-3 border-t p-3">
      <Field label="From (UTC)">
        <Input
          type="datetime-local"
          max="9999-12-31T23:59"
          value={start}
          onChange={(event) => setStart(event.target.value)}
        />
      </Field>
      <Field label="To (UTC)" error={isBackward && "This is before the start."}>
        <Input
          type="datetime-local"
          max="9999-12-31T23:59"
          value={end}
          onChange={(event) => setEnd(event.target.value)}
        />
      </Field>
      <Popover.Close asChild>
        <Button
          disabled={isBackward}
          onClick={() => onChange({ from: start ? `${start}:00Z` : undefined, to: end ? `${end}:59.999Z` : undefined })}
        >
          Use this range
        </Button>
      </Popover.Close>
    </div>
  );
}

export function RangeFilter(props: RangeFilterProps): ReactElement {
  const { from, to, onChange } = props;
  return (
    <FilterPopover icon={Clock} label="Time range" placeholder="All time" value={describeRange(props)}>
      <div className="flex flex-col p-1">
        {[...PRESETS].map(([age, label]) => (
          <Popover.Close
            key={label}
            onClick={() => onChange({ from: age, to: undefined })}
            className="hover:bg-fill flex h-8 items-center justify-between rounded px-2 -outline-offset-2"
          >
            {label}
            {from === age && !to && <Check aria-label="chosen" className="text-accent size-3.5" />}
          </Popover.Close>
        ))}
      </div>
      <CustomRange {...props} />
    </FilterPopover>
  );
}

"use client";

import { useRef, type ComponentProps, type ReactElement } from "react";
import { Input } from "@/components/ui/field";
import { countOf, formatCount } from "@/components/ui/format";
import { Search } from "@/components/ui/icons";
import { useShortcut } from "@/components/ui/shortcuts";
import { MOST_HITS } from "./requests";
import { Timeline } from "./timeline";

interface PanelProps extends ComponentProps<typeof Timeline> {
  /** Absent where the recording's text is not in the index. */
  search?: { text: string; onChange(text: string): void; onNext(): void; error?: string };
  omitted: number;
}

function footnote({ moments, query, search, omitted }: PanelProps): string {
  if (query && search?.error) return `The search failed: ${search.error}`;
  if (query)
    return moments.length < MOST_HITS ? countOf(moments.length, "match", "matches") : `The first ${MOST_HITS} matches`;
  if (omitted > 0) return `${formatCount(omitted)} later entries are not listed. Search, or export the events.`;
  if (moments.some(({ type }) => type === "command"))
    return "Commands are read off the screen, which can be made to hide them.";
  return moments.length === 0 ? "Nothing on the timeline." : "";
}

export function TimelinePanel(props: PanelProps): ReactElement {
  const { search, player, moments, picked, query, onPick } = props;
  const input = useRef<HTMLInputElement>(null);
  useShortcut("/", () => input.current?.select());
  return (
    <aside
      aria-label="Timeline"
      className="flex max-h-96 flex-col overflow-clip rounded-lg border xl:absolute xl:inset-0 xl:max-h-none"
    >
      {search ? (
        <div className="relative border-b p-2">
          <Search className="text-faint pointer-events-none absolute top-4 left-4" />
          <Input
            ref={input}
            type="search"
            aria-label="Find in this recording"
            placeholder="Find in this recording"
            maxLength={500}
            value={search.text}
            onChange={({ target }) => search.onChange(target.value)}
            onKeyDown={({ key }) => key === "Enter" && search.onNext()}
            className="pl-8"
          />
        </div>
      ) : (
        <h2 className="border-b px-3 py-2.5 font-medium">Timeline</h2>
      )}
      <Timeline player={player} moments={moments} picked={picked} query={query} onPick={onPick} />
      <p role="status" className="text-faint px-3 py-2 text-xs empty:hidden [ol:not(:empty)+&]:border-t">
        {footnote(props)}
      </p>
    </aside>
  );
}

"use client";

import { useId, useState, type ComponentProps, type KeyboardEvent, type ReactElement } from "react";
import { cn } from "./cn";
import { formatCount } from "./format";

export type Suggestion = string | { value: string; detail?: string };

const MAX_SHOWN = 50;

/** Those that contain the text, in their value or their detail: the exact one first, then those that start with it. */
function matching(suggestions: readonly Suggestion[], text: string): { value: string; detail?: string }[] {
  const wanted = text.trim().toLowerCase();
  const rank = (value: string): number => (value === text ? 0 : value.toLowerCase().startsWith(wanted) ? 1 : 2);
  return suggestions
    .map((suggestion) => (typeof suggestion === "string" ? { value: suggestion } : suggestion))
    .filter(({ value, detail }) => [value, detail].some((each) => each?.toLowerCase().includes(wanted)))
    .sort((a, b) => rank(a.value) - rank(b.value));
}

interface Options {
  suggestions: readonly Suggestion[];
  text: string;
  /** Enter takes the best match without an arrow key first. */
  preselect?: boolean;
  onPick(value: string): void;
}

interface Suggestions {
  inputProps: ComponentProps<"input">;
  /** Says whether the key was used. */
  handleKey(event: KeyboardEvent): boolean;
  close(): void;
  /** Goes inside a positioned parent. */
  list: ReactElement | false;
}

/** The list under a text input, after the ARIA combobox pattern. */
export function useSuggestions({ suggestions, text, preselect, onPick }: Options): Suggestions {
  const id = useId();
  const [wanted, setWanted] = useState(false);
  const [moved, setMoved] = useState<number>();
  const matches = wanted ? matching(suggestions, text) : [];
  const shown = matches.slice(0, MAX_SHOWN);
  const open = shown.length > 0;
  const active = moved ?? (preselect && text ? 0 : -1);

  function show(visible: boolean): void {
    setWanted(visible);
    setMoved(undefined);
  }

  function pick(value: string): void {
    onPick(value);
    show(false);
  }

  function move(step: 1 | -1): void {
    const next = open ? (Math.max(active, step === 1 ? -1 : 0) + step + shown.length) % shown.length : 0;
    setWanted(true);
    setMoved(next);
    document.getElementById(`${id}-${next}`)?.scrollIntoView({ block: "nearest" });
  }

  function handleKey(event: KeyboardEvent): boolean {
    const current = shown[active];
    if (event.key === "ArrowDown") move(1);
    else if (event.key === "ArrowUp") move(-1);
    else if (event.key === "Enter" && current) pick(current.value);
    else if (event.key === "Escape" && open) show(false);
    else return false;
    event.preventDefault();
    return true;
  }

  return {
    inputProps: {
      role: "combobox",
      autoComplete: "off",
      spellCheck: false,
      "aria-autocomplete": "list",
      "aria-expanded": open,
      "aria-controls": open ? id : undefined,
      "aria-activedescendant": shown[active] ? `${id}-${active}` : undefined,
      onClick: () => show(true),
      onInput: () => show(true),
    },
    handleKey,
    close: () => show(false),
    list: open && (
      <div
        // Keeps the focus in the input.
        onMouseDown={(event) => event.preventDefault()}
        className="bg-raised shadow-raised absolute top-full left-0 z-30 mt-1 w-full min-w-48 rounded-lg border"
      >
        <ul id={id} role="listbox" aria-label="Suggestions" tabIndex={-1} className="max-h-64 overflow-y-auto p-1">
          {shown.map(({ value, detail }, index) => (
            <li
              key={value}
              id={`${id}-${index}`}
              role="option"
              aria-selected={index === active}
              onClick={() => pick(value)}
              className={cn(
                "hover:bg-fill flex h-7 cursor-pointer items-center gap-3 rounded px-2",
                index === active && "bg-fill",
              )}
            >
              <span className="max-w-full shrink-0 truncate font-mono text-xs">{value}</span>
              {detail && <span className="text-faint truncate text-xs">{detail}</span>}
            </li>
          ))}
        </ul>
        {matches.length > shown.length && (
          <p className="text-faint border-t px-3 py-1.5 text-xs">
            Type to search {formatCount(matches.length - shown.length)} more
          </p>
        )}
      </div>
    ),
  };
}

"use client";

import { useEffect, useRef, type KeyboardEvent, type ReactElement } from "react";
import { Kbd } from "./badge";
import { cn } from "./cn";
import { Input } from "./field";
import { Search } from "./icons";
import { useShortcut } from "./shortcuts";
import { Spinner } from "./spinner";
import { focusRow } from "./table-controls";
import { useUrlState } from "./url-state";

const TYPING_PAUSE_MS = 150;

interface SearchBoxProps {
  label: string;
  placeholder?: string;
  param?: string;
  /** Parameters that a new search makes meaningless. */
  resets?: string[];
  /** The page filters in the browser, so the server is not asked again. */
  shallow?: boolean;
  /** Off for a second box on the same page. */
  shortcut?: boolean;
  className?: string;
}

/** Keeps its text in `?q=`. The `/` key reaches it, and the down arrow goes on to the table. */
export function SearchBox({
  label,
  placeholder = label,
  param = "q",
  resets = ["page"],
  shallow,
  shortcut = true,
  className,
}: SearchBoxProps): ReactElement {
  const { params, set, pending } = useUrlState();
  const input = useRef<HTMLInputElement>(null);
  const timer = useRef<ReturnType<typeof setTimeout>>(undefined);
  const inUrl = params.get(param) ?? "";

  useShortcut(shortcut ? "/" : "", () => input.current?.select());
  useEffect(() => () => clearTimeout(timer.current), []);
  useEffect(() => {
    // Back and links change the text, but a late answer must not undo what was typed since.
    if (input.current && timer.current === undefined && !pending) input.current.value = inUrl;
  }, [inUrl, pending]);

  function search(text: string): void {
    clearTimeout(timer.current);
    timer.current = setTimeout(() => {
      timer.current = undefined;
      set({ ...Object.fromEntries(resets.map((name) => [name, undefined])), [param]: text }, { shallow });
    }, TYPING_PAUSE_MS);
  }

  function onKeyDown(event: KeyboardEvent<HTMLInputElement>): void {
    if (event.key === "ArrowDown" && focusRow(1)) event.preventDefault();
    if (event.key === "Escape" && event.currentTarget.value === "") event.currentTarget.blur();
  }

  return (
    <div role={shortcut ? "search" : undefined} className={cn("relative w-full sm:w-80", className)}>
      <span className="text-faint pointer-events-none absolute top-[9px] left-2.5 [&_svg]:size-3.5">
        {pending ? <Spinner /> : <Search />}
      </span>
      <Input
        ref={input}
        type="search"
        aria-label={label}
        placeholder={placeholder}
        defaultValue={inUrl}
        onChange={(event) => search(event.target.value)}
        onKeyDown={onKeyDown}
        className="peer pl-8"
      />
      {shortcut && (
        <Kbd
          aria-hidden
          className="pointer-events-none absolute top-[7px] right-2 hidden md:peer-placeholder-shown:peer-not-focus:inline-flex"
        >
          /
        </Kbd>
      )}
    </div>
  );
}

"use client";

import type { MouseEvent, ReactElement, ReactNode } from "react";
import { cn } from "./cn";
import { ArrowDown, ArrowUp } from "./icons";
import { Link } from "./link";
import type { Sort } from "./search-params";
import { useKeys } from "./shortcuts";
import { useUrlState } from "./url-state";

export const ROW_LINK = "[data-row-link]";

/** Moves the focus among the page's rows, and says whether there was one to move to. */
export function focusRow(step: 1 | -1): boolean {
  const links = [...document.querySelectorAll<HTMLElement>(ROW_LINK)];
  const row = document.activeElement?.closest("tr") ?? document.querySelector("tr[aria-current]");
  const next = links[links.findIndex((link) => row?.contains(link)) + step];
  next?.focus();
  return next !== undefined;
}

/** A click anywhere in a row follows its link; `j`, `k` and the arrows move between rows. */
export function TableBody({ children }: { children: ReactNode }): ReactElement {
  useKeys((event) => {
    const inRows = document.activeElement?.matches(ROW_LINK);
    const down = event.key === "j" || (inRows && event.key === "ArrowDown");
    const up = event.key === "k" || (inRows && event.key === "ArrowUp");
    if ((down || up) && focusRow(down ? 1 : -1)) event.preventDefault();
  });

  function onClick({ target, metaKey, ctrlKey }: MouseEvent): void {
    if (!(target instanceof Element) || target.closest("a, button, input, label") || getSelection()?.toString()) return;
    const link = target.closest("tr")?.querySelector(ROW_LINK);
    link?.dispatchEvent(new window.MouseEvent("click", { bubbles: true, cancelable: true, metaKey, ctrlKey }));
  }

  return <tbody onClick={onClick}>{children}</tbody>;
}

export function SortLink({ by, sort, children }: { by: string; sort: Sort; children: ReactNode }): ReactElement {
  const { href } = useUrlState();
  const current = sort.by === by;
  const Arrow = current && sort.descending ? ArrowDown : ArrowUp;
  return (
    <Link
      href={href({ sort: current && !sort.descending ? `-${by}` : by, page: undefined })}
      scroll={false}
      className={cn("group/sort hover:text-fg inline-flex items-center gap-1 rounded", current && "text-fg")}
    >
      {children}
      <Arrow className={cn("size-3", !current && "opacity-0 group-hover/sort:opacity-60")} />
    </Link>
  );
}

"use client";

import { useRouter, useSearchParams } from "next/navigation";
import { useEffect, useRef, type ReactElement, type ReactNode, type RefObject } from "react";
import { IconButton } from "./button";
import { landOn } from "./focus";
import { X } from "./icons";
import { useShortcut } from "./shortcuts";
import { ROW_LINK } from "./table-controls";

/** A list, with the details of one row beside it when there is a `panel`. */
export function WithSidePanel({ panel, children }: { panel: ReactNode; children: ReactNode }): ReactElement {
  return (
    <div className="flex items-start gap-4">
      <div className="@container flex min-w-0 flex-1 flex-col gap-4">{children}</div>
      {panel}
    </div>
  );
}

interface SidePanelProps {
  title: string;
  /** The address without the selected row. Escape goes there too. */
  closeHref: string;
  actions?: ReactNode;
  children: ReactNode;
}

/** The focus follows a row into its panel, past the rest of the list, and returns to the row afterwards. */
function useFocusFromRow(): RefObject<HTMLElement | null> {
  const panel = useRef<HTMLElement>(null);
  const row = useRef<HTMLElement>(null);
  const query = useSearchParams().toString();
  useEffect(() => {
    row.current = document.querySelector(`tr[aria-current] ${ROW_LINK}`);
    if (panel.current && document.activeElement?.matches(`${ROW_LINK}, body, h1`)) landOn(panel.current);
  }, [query]);
  useEffect(
    () => () => {
      if (document.activeElement?.matches("body, [data-landing]")) row.current?.focus({ preventScroll: true });
    },
    [],
  );
  return panel;
}

export function SidePanel({ title, closeHref, actions, children }: SidePanelProps): ReactElement {
  const router = useRouter();
  const close = (): void => router.push(closeHref, { scroll: false });
  const panel = useFocusFromRow();
  useShortcut("Escape", close);
  return (
    <aside
      ref={panel}
      data-side-panel
      aria-label={title}
      className="bg-surface fixed inset-0 z-30 flex shrink-0 flex-col lg:sticky lg:inset-auto lg:top-4 lg:z-auto lg:max-h-[calc(100dvh-2rem)] lg:w-[min(30rem,45%)] lg:rounded-lg lg:border"
    >
      <header className="flex min-h-10 items-center gap-1 border-b pr-2 pl-4">
        <h2 className="mr-auto truncate font-medium">{title}</h2>
        {actions}
        <IconButton label="Close" onClick={close}>
          <X />
        </IconButton>
      </header>
      <div tabIndex={0} className="flex flex-col gap-4 overflow-y-auto p-4 -outline-offset-2 *:shrink-0">
        {children}
      </div>
    </aside>
  );
}

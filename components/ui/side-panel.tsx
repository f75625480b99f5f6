"use client";

import { X } from "lucide-react";
import { useRouter } from "next/navigation";
import type { ReactElement, ReactNode } from "react";
import { IconButton } from "./button";
import { useShortcut } from "./shortcuts";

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

export function SidePanel({ title, closeHref, actions, children }: SidePanelProps): ReactElement {
  const router = useRouter();
  const close = (): void => router.push(closeHref, { scroll: false });
  useShortcut("Escape", close);
  return (
    <aside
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

"use client";

import { useLinkStatus } from "next/link";
import { usePathname } from "next/navigation";
import { useSyncExternalStore, type ReactElement, type ReactNode } from "react";
import { Kbd } from "@/components/ui/badge";
import { IconButton } from "@/components/ui/button";
import { cn } from "@/components/ui/cn";
import { ChevronRight, Keyboard, Search } from "@/components/ui/icons";
import { Link } from "@/components/ui/link";
import { Spinner } from "@/components/ui/spinner";
import { Logo } from "./logo";
import { destinationOf, NAVIGATION } from "./navigation";
import { ThemeSwitch } from "./theme-switch";

function Pending(): ReactNode {
  return useLinkStatus().pending && <Spinner className="text-faint ml-auto size-3" />;
}

function PaletteKeys(): ReactElement {
  const isApple = useSyncExternalStore(
    () => () => {},
    () => /Mac|iPhone|iPad/.test(navigator.userAgent),
    () => false,
  );
  return (
    <Kbd aria-hidden className="max-md:hidden">
      {isApple ? "⌘K" : "Ctrl K"}
    </Kbd>
  );
}

/** Not `scrollIntoView`, which would also move the place where the Tab key starts. */
function reveal(item: HTMLElement | null): void {
  const list = item?.closest("nav");
  if (!item || !list) return;
  const { bottom, height } = item.getBoundingClientRect();
  // One row further, which shows that the list goes on.
  list.scrollTop += Math.max(0, bottom + height - list.getBoundingClientRect().bottom);
}

function Group({ title, open, children }: { title?: string; open: boolean; children: ReactNode }): ReactNode {
  if (!title) return children;
  return (
    // Folded at the end of a list that scrolls, it would never be found.
    <details
      open={open}
      className="group bg-canvas -bottom-1 last:not-open:sticky last:not-open:-my-1 last:not-open:py-1"
    >
      <summary className="text-faint hover:text-fg flex cursor-pointer list-none items-center gap-1 rounded px-2 py-0.5 text-xs font-medium -outline-offset-2 max-md:py-2">
        {title}
        <ChevronRight className="size-3 transition-transform group-open:rotate-90" />
      </summary>
      {children}
    </details>
  );
}

interface SidebarProps {
  hidden: string[];
  account?: ReactNode;
  onSearch(): void;
  onHelp(): void;
  onNavigate?(): void;
}

export function Sidebar({ hidden, account, onSearch, onHelp, onNavigate }: SidebarProps): ReactElement {
  const current = destinationOf(usePathname());
  const groups = NAVIGATION.map(({ title, folded, items }) => ({
    title,
    open: !folded || items.some((item) => item === current),
    items: items.filter(({ href }) => !hidden.includes(href)),
  }));
  return (
    <div className="bg-canvas flex h-full flex-col">
      <div className="flex flex-col gap-3 px-3 pt-5 pb-2">
        <Link href="/" onClick={onNavigate} className="mx-2 w-fit rounded">
          <Logo />
        </Link>
        <button
          type="button"
          onClick={onSearch}
          className="bg-surface text-faint hover:border-line-strong flex h-8 items-center gap-2 rounded-md border pr-1.5 pl-2"
        >
          <Search className="size-3.5" />
          <span className="mr-auto">Search</span>
          <PaletteKeys />
        </button>
      </div>
      <nav aria-label="Main" className="short:gap-2 flex flex-1 scroll-pb-8 flex-col gap-3 overflow-y-auto px-3 py-1">
        {groups
          .filter(({ items }) => items.length > 0)
          .map(({ title, open, items }) => (
            <Group key={title ?? ""} title={title} open={open}>
              <ul>
                {items.map((item) => (
                  <li key={item.href} ref={item === current ? reveal : undefined}>
                    <Link
                      href={item.href}
                      onClick={onNavigate}
                      aria-current={item === current ? "page" : undefined}
                      className={cn(
                        "flex h-9 items-center gap-2.5 rounded-md px-2 -outline-offset-2 md:h-7 md:short:h-[25px]",
                        item === current ? "bg-fg/7 font-medium" : "text-muted hover:bg-fg/4 hover:text-fg",
                      )}
                    >
                      <item.icon className={cn("size-[15px]", item !== current && "text-faint")} />
                      {item.label}
                      <Pending />
                    </Link>
                  </li>
                ))}
              </ul>
            </Group>
          ))}
      </nav>
      <div className="short:gap-1 short:py-2 flex flex-col gap-2 border-t p-3">
        {account}
        <div className="flex items-center justify-between">
          <ThemeSwitch />
          <IconButton label="Keyboard shortcuts" onClick={onHelp}>
            <Keyboard />
          </IconButton>
        </div>
      </div>
    </div>
  );
}

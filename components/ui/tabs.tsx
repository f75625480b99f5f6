"use client";

import { Tabs as Radix } from "radix-ui";
import type { ReactElement, ReactNode } from "react";
import { cn } from "./cn";
import { formatCount } from "./format";
import { Link } from "./link";

const LIST_CLASS =
  "-ml-2 flex gap-1 overflow-x-auto bg-linear-[var(--color-line),var(--color-line)] bg-size-[100%_1px] bg-position-[0.5rem_100%] bg-no-repeat";

function tabClass(current: boolean): string {
  return cn(
    "relative flex h-9 shrink-0 items-center gap-1.5 rounded-md px-2 font-medium -outline-offset-2",
    current
      ? "after:absolute after:inset-x-2 after:bottom-0 after:border-b-2 after:border-fg"
      : "text-muted hover:text-fg",
  );
}

interface Tab {
  label: ReactNode;
  count?: number;
}

function TabLabel({ label, count }: Tab): ReactElement {
  return (
    <>
      {label} {count !== undefined && <span className="text-faint font-normal tabular-nums">{formatCount(count)}</span>}
    </>
  );
}

/** Tabs that are addresses. */
export function TabLinks({
  label,
  tabs,
}: {
  label: string;
  tabs: (Tab & { href: string; current: boolean })[];
}): ReactElement {
  return (
    <nav aria-label={label} className={LIST_CLASS}>
      {tabs.map(({ href, current, ...tab }) => (
        <Link
          key={href}
          href={href}
          scroll={false}
          aria-current={current ? "page" : undefined}
          className={tabClass(current)}
        >
          <TabLabel {...tab} />
        </Link>
      ))}
    </nav>
  );
}

interface TabsProps<T extends string> {
  label: string;
  value: T;
  onChange(value: T): void;
  tabs: readonly (Tab & { value: T })[];
  /** The current tab's content. */
  children: ReactNode;
}

export function Tabs<T extends string>({ label, value, onChange, tabs, children }: TabsProps<T>): ReactElement {
  return (
    <Radix.Root value={value} onValueChange={(next) => onChange(next as T)}>
      <Radix.List aria-label={label} className={LIST_CLASS}>
        {tabs.map((tab) => (
          <Radix.Trigger key={tab.value} value={tab.value} className={tabClass(tab.value === value)}>
            <TabLabel {...tab} />
          </Radix.Trigger>
        ))}
      </Radix.List>
      <Radix.Content value={value} tabIndex={-1} className="pt-4 outline-none">
        {children}
      </Radix.Content>
    </Radix.Root>
  );
}

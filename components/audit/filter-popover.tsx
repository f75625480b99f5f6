"use client";

import { Popover } from "radix-ui";
import type { ReactElement, ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { cn } from "@/components/ui/cn";
import { ChevronDown, type LucideIcon } from "@/components/ui/icons";

interface FilterPopoverProps {
  icon: LucideIcon;
  label: string;
  /** What is chosen, if anything is. */
  value?: string;
  /** Shown while nothing is chosen, and then in place of the label. */
  placeholder?: string;
  onOpen?(): void;
  children: ReactNode;
}

export function FilterPopover({
  icon: Icon,
  label,
  value,
  placeholder,
  onOpen,
  children,
}: FilterPopoverProps): ReactElement {
  const text = placeholder ? (value ?? placeholder) : value ? `${label}: ${value}` : label;
  return (
    <Popover.Root onOpenChange={(open) => open && onOpen?.()}>
      <Popover.Trigger asChild>
        <Button
          aria-label={placeholder && `${label}: ${text}`}
          className={cn("max-w-full gap-2 px-2.5 font-normal", value && "border-accent/40 bg-accent-soft")}
        >
          <Icon className={value ? "text-accent" : "text-faint"} />
          <span className="max-w-72 truncate">{text}</span>
          <ChevronDown className="text-faint" />
        </Button>
      </Popover.Trigger>
      <Popover.Portal>
        <Popover.Content
          aria-label={label}
          align="start"
          sideOffset={4}
          collisionPadding={8}
          className="animate-appear bg-raised shadow-raised z-50 w-72 rounded-lg border outline-none"
        >
          {children}
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}

"use client";

import { DropdownMenu } from "radix-ui";
import type { ComponentProps, ReactElement, ReactNode } from "react";
import { cn } from "./cn";

interface MenuProps {
  /** A button. */
  trigger: ReactElement;
  align?: "start" | "end";
  /** Called once it has closed. Says whether it placed the focus, which otherwise returns to the trigger. */
  placeFocus?(): boolean;
  children: ReactNode;
}

export function Menu({ trigger, align = "end", placeFocus, children }: MenuProps): ReactElement {
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger asChild>{trigger}</DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content
          align={align}
          sideOffset={4}
          onCloseAutoFocus={(event) => placeFocus?.() && event.preventDefault()}
          className="animate-appear bg-raised shadow-raised z-50 min-w-44 rounded-lg border p-1"
        >
          {children}
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}

/** Takes `onSelect`, or `asChild` around a link. */
export function MenuItem({
  danger,
  ...props
}: ComponentProps<typeof DropdownMenu.Item> & { danger?: boolean }): ReactElement {
  const shape = "flex h-8 cursor-pointer items-center gap-2 rounded px-2 outline-none [&_svg]:size-3.5";
  const states = "data-highlighted:bg-fill data-disabled:opacity-50";
  return <DropdownMenu.Item className={cn(shape, states, danger ? "text-danger" : "[&_svg]:text-muted")} {...props} />;
}

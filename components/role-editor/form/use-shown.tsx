"use client";

import { useRef, useState, type ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Plus } from "@/components/ui/icons";
import { Menu, MenuItem } from "@/components/ui/menu";
import { expectNewField } from "@/components/ui/new-field";

/**
 * Shows the items in use, and offers the others in a menu. One that has been shown stays, so that a field does not
 * vanish under the cursor when it is emptied.
 */
export function useShown<T>(
  items: readonly T[],
  inUse: (item: T) => boolean,
  menu: { label: string; text?: string; describe(item: T): ReactNode },
): [shown: T[], menu: ReactNode] {
  const [kept, setKept] = useState<readonly T[]>([]);
  const shown = items.filter((item) => kept.includes(item) || inUse(item));
  if (shown.length > kept.length) setKept(shown);
  const hidden = items.filter((item) => !shown.includes(item));
  const focusAdded = useRef<() => boolean>(undefined);

  function show(item: T): void {
    focusAdded.current = expectNewField();
    setKept([...shown, item]);
  }

  function placeFocus(): boolean {
    const placed = focusAdded.current?.() ?? false;
    focusAdded.current = undefined;
    return placed;
  }

  const trigger = (
    <Button size="sm" variant="ghost" aria-label={menu.label} title={menu.label}>
      <Plus /> {menu.text}
    </Button>
  );
  return [
    shown,
    hidden.length > 0 && (
      <Menu trigger={trigger} placeFocus={placeFocus}>
        {hidden.map((item, index) => (
          <MenuItem key={index} onSelect={() => show(item)}>
            {menu.describe(item)}
          </MenuItem>
        ))}
      </Menu>
    ),
  ];
}

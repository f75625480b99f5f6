"use client";

import type { ReactElement } from "react";
import type { Perform } from "@/components/ui/action-form";
import { ChevronsUpDown, CircleUser, LogOut } from "@/components/ui/icons";
import { Link } from "@/components/ui/link";
import { Menu, MenuItem } from "@/components/ui/menu";
import { leave } from "./leave";

export function AccountMenu({ name, signOut }: { name: string; signOut: Perform<void> }): ReactElement {
  return (
    <Menu
      align="start"
      trigger={
        <button type="button" className="hover:bg-fg/4 flex h-9 items-center gap-2 rounded-md px-1.5 text-left">
          <span
            aria-hidden
            className="bg-fg/10 grid size-6 shrink-0 place-items-center rounded-full text-xs font-medium uppercase"
          >
            {[...name][0]}
          </span>
          <span className="min-w-0 flex-1 truncate font-medium">
            <span className="sr-only">Signed in as </span>
            {name}
          </span>
          <ChevronsUpDown className="text-faint size-3.5" />
        </button>
      }
    >
      <MenuItem asChild>
        <Link href="/profile">
          <CircleUser />
          Your profile
        </Link>
      </MenuItem>
      <MenuItem onSelect={() => void leave(signOut)}>
        <LogOut />
        Sign out
      </MenuItem>
    </Menu>
  );
}

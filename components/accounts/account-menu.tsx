"use client";

import { ChevronsUpDown, CircleUser, LogOut } from "lucide-react";
import Link from "next/link";
import type { ReactElement } from "react";
import type { Perform } from "@/components/ui/action-form";
import { Menu, MenuItem } from "@/components/ui/menu";
import { toast } from "@/components/ui/toast";

export function AccountMenu({ name, signOut }: { name: string; signOut: Perform<void> }): ReactElement {
  async function leave(): Promise<void> {
    const result = await signOut().catch(() => undefined);
    if (result?.ok || result?.error.code === "unauthenticated") location.replace("/sign-in");
    else toast("Signing out failed: you are still signed in.", { tone: "danger" });
  }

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
      <MenuItem onSelect={() => void leave()}>
        <LogOut />
        Sign out
      </MenuItem>
    </Menu>
  );
}

"use client";

import type { ReactElement } from "react";
import { Button } from "@/components/ui/button";
import { Plus } from "@/components/ui/icons";
import { Link } from "@/components/ui/link";
import { Menu, MenuItem } from "@/components/ui/menu";
import { withParams } from "@/components/ui/search-params";
import { STARTER_NAMES, STARTERS } from "./starters";

export function NewPolicyMenu(): ReactElement {
  const trigger = (
    <Button variant="primary">
      <Plus /> New policy
    </Button>
  );
  return (
    <Menu trigger={trigger}>
      {STARTER_NAMES.map((start) => (
        <MenuItem key={start} asChild>
          <Link href={withParams("/policies/new", { start })}>{STARTERS[start].title}</Link>
        </MenuItem>
      ))}
    </Menu>
  );
}

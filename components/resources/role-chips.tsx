"use client";

import type { ReactElement } from "react";
import { ChipList } from "@/components/ui/chips";
import { Link } from "@/components/ui/link";
import { resourcePath } from "./paths";

export function RoleChips({ names, max }: { names: string[]; max?: number }): ReactElement {
  const links = names.map((name) => (
    <Link key={name} href={resourcePath("role", name)} className="hover:text-accent">
      {name}
    </Link>
  ));
  return <ChipList items={links} max={max} />;
}

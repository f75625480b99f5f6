"use client";

import Link from "next/link";
import type { ReactElement } from "react";
import { ChipList } from "@/components/ui/chips";
import { resourcePath } from "./paths";

export function RoleChips({ names, max }: { names: string[]; max?: number }): ReactElement {
  const links = names.map((name) => (
    <Link key={name} href={resourcePath("role", name)} prefetch={false} className="hover:text-accent">
      {name}
    </Link>
  ));
  return <ChipList items={links} max={max} />;
}

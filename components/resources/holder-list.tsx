import Link from "next/link";
import type { ReactElement } from "react";
import { ChipList } from "@/components/ui/badge";
import { formatCount } from "@/components/ui/format";
import { resourcePath } from "./paths";

const MAX_NAMED = 40;

export function HolderList({ names }: { names: string[] }): ReactElement {
  if (names.length === 0) return <p className="text-faint">No imported user holds this role.</p>;
  const links = names.slice(0, MAX_NAMED).map((name) => (
    <Link key={name} href={resourcePath("user", name)} prefetch={false} className="hover:text-accent">
      {name}
    </Link>
  ));
  const rest = names.length - links.length;
  return <ChipList items={rest > 0 ? [...links, `and ${formatCount(rest)} more`] : links} />;
}

import type { ReactNode } from "react";
import { DESTINATIONS } from "@/components/frame/navigation";
import { plainListPath } from "@/components/resources/paths";
import { formatCount } from "@/components/ui/format";
import { Link } from "@/components/ui/link";

export function Counts({ counts }: { counts: Record<string, number> }): ReactNode {
  const tiles = Object.entries(counts).flatMap(([kind, count]) => {
    const destination = DESTINATIONS.find(({ href }) => href === plainListPath(kind));
    return destination ? { ...destination, count } : [];
  });
  if (tiles.length === 0) return null;
  return (
    <ul aria-label="Resources" className="flex flex-wrap overflow-clip rounded-lg border">
      {tiles.map(({ href, label, icon: Icon, count }) => (
        <li key={href} className="flex-1 basis-32 shadow-[1px_0_var(--color-line),0_1px_var(--color-line)]">
          <Link href={href} className="hover:bg-fg/3 block px-4 py-3.5 -outline-offset-2">
            <span className="text-muted flex items-center gap-1.5">
              <Icon className="text-faint size-3.5" /> {label}
            </span>{" "}
            <span className="mt-1 block text-2xl font-medium tracking-tight tabular-nums">{formatCount(count)}</span>
          </Link>
        </li>
      ))}
    </ul>
  );
}

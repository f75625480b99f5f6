import type { ReactElement, ReactNode } from "react";
import { cn } from "@/components/ui/cn";
import { formatCount } from "@/components/ui/format";
import { ChevronRight, CircleCheck, type LucideIcon } from "@/components/ui/icons";
import { Link } from "@/components/ui/link";
import { TONE_TEXT, type Tone } from "@/components/ui/tone";

export const MOST_NAMED = 3;

interface AttentionRowProps {
  icon: LucideIcon;
  tone: Tone;
  title: string;
  href: string;
  /** What it is about. The first few are named. */
  items?: { label: ReactNode; href?: string }[];
  /** How many there are, where `items` holds only the first few. */
  total?: number;
}

export function AttentionRow({
  icon: Icon,
  tone,
  title,
  href,
  items = [],
  total = items.length,
}: AttentionRowProps): ReactElement {
  return (
    <li className="hover:bg-fg/3 relative flex items-start gap-3 px-4 py-3">
      <Icon className={cn("mt-0.5", TONE_TEXT[tone])} />
      <div className="grid min-w-0 flex-1 gap-x-4 gap-y-1 md:grid-cols-[17rem_minmax(0,1fr)]">
        <Link href={href} className="font-medium after:absolute after:inset-0">
          {title}
        </Link>
        <p className="text-muted flex min-w-0 flex-wrap gap-x-5 gap-y-1">
          {items.slice(0, MOST_NAMED).map((item, index) => (
            <Link key={index} href={item.href ?? href} className="hover:text-accent relative max-w-full truncate">
              {item.label}
            </Link>
          ))}
          {total > MOST_NAMED && <span className="text-faint">and {formatCount(total - MOST_NAMED)} more</span>}
        </p>
      </div>
      <ChevronRight className="text-faint mt-0.5" />
    </li>
  );
}

export function AllClear(): ReactElement {
  return (
    <li className="text-muted flex items-center gap-3 px-4 py-3">
      <CircleCheck className={TONE_TEXT.success} /> Nothing that you may see needs attention.
    </li>
  );
}

"use client";

import type { ReactElement, ReactNode } from "react";
import { Button, ButtonLink } from "./button";
import { formatCount } from "./format";
import { ChevronLeft, ChevronRight } from "./icons";
import { useUrlState } from "./url-state";

/** A step to a neighbouring page, disabled where there is none. */
export function PageStep({ href, children }: { href: string | undefined; children: ReactNode }): ReactElement {
  return href === undefined ? (
    <Button size="sm" disabled>
      {children}
    </Button>
  ) : (
    <ButtonLink size="sm" href={href}>
      {children}
    </ButtonLink>
  );
}

/** Sets `?page=`. Shows nothing while one page holds everything. */
export function Pagination({ page, pageSize, total }: { page: number; pageSize: number; total: number }): ReactNode {
  const { href } = useUrlState();
  if (total <= pageSize) return null;
  const last = Math.min(page * pageSize, total);
  return (
    <nav aria-label="Pages" className="flex items-center gap-2">
      <p className="text-faint mr-auto tabular-nums">
        {formatCount((page - 1) * pageSize + 1)}–{formatCount(last)} of {formatCount(total)}
      </p>
      <PageStep href={page > 1 ? href({ page: page === 2 ? undefined : page - 1 }) : undefined}>
        <ChevronLeft /> Previous
      </PageStep>
      <PageStep href={last < total ? href({ page: page + 1 }) : undefined}>
        Next <ChevronRight />
      </PageStep>
    </nav>
  );
}

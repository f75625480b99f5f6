"use client";

import type { ReactElement, ReactNode } from "react";
import { ProverStatus } from "@/components/prover/prover-status";
import type { ProverRun } from "@/components/prover/use-prover";
import { cn } from "@/components/ui/cn";
import { Spinner } from "@/components/ui/spinner";

interface ReviewCardProps {
  title: string;
  /** Beside the title, while the answer is current. */
  summary?: ReactNode;
  run: ProverRun;
  /** What is shown is about an earlier text. */
  stale: boolean;
  children: ReactNode;
}

/** One of the slower answers beside the editor. An old answer stays in place, dimmed, so that nothing jumps. */
export function ReviewCard({ title, summary, run, stale, children }: ReviewCardProps): ReactElement {
  const failed = run.status === "failed";
  return (
    <section aria-label={title} aria-busy={stale && !failed} className="bg-surface shrink-0 rounded-lg border">
      <header className="flex h-10 items-center justify-between gap-3 border-b px-4">
        <h2 className="font-medium">{title}</h2>
        <span aria-live="polite" className="text-faint flex items-center gap-1.5 text-xs">
          {stale ? !failed && <Spinner /> : summary}
        </span>
      </header>
      {failed && (
        <div className="p-2">
          <ProverStatus run={run} />
        </div>
      )}
      <div inert={stale && !failed} className={cn("min-h-11", stale && !failed && "opacity-40")}>
        {children}
      </div>
    </section>
  );
}

export function Remark({ children }: { children: ReactNode }): ReactElement {
  return <p className="text-muted px-4 py-3">{children}</p>;
}

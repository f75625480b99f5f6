"use client";

import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { formatCount } from "@/components/ui/format";
import { Notice } from "@/components/ui/notice";
import { Spinner } from "@/components/ui/spinner";
import type { ProverRun } from "./use-prover";

function activityOf(run: ProverRun): string {
  if (run.status !== "working") return "Loading the solver…";
  const { done, total } = run.progress;
  return total > 0 ? `Proving: ${formatCount(done)} of ${formatCount(total)} done…` : "Proving…";
}

/** Progress with a way to cancel, or why there is no answer with a way to try again. Nothing otherwise. */
export function ProverStatus({ run }: { run: ProverRun }): ReactNode {
  const retry = (
    <Button size="sm" onClick={run.retry}>
      Try again
    </Button>
  );
  if (run.status === "idle" || run.status === "done") return null;
  if (run.status === "cancelled") return <Notice action={retry}>Cancelled. Nothing was proved.</Notice>;
  if (run.status === "failed") {
    return (
      <Notice tone="danger" title="The prover failed, so nothing was proved" action={retry}>
        {run.message}
      </Notice>
    );
  }
  return (
    <div className="bg-fill relative flex h-10 items-center gap-2.5 overflow-clip rounded-md px-3">
      <Spinner className="text-muted" />
      <p role="status" className="flex-1 tabular-nums">
        {activityOf(run)}
      </p>
      <Button size="sm" onClick={run.cancel}>
        Cancel
      </Button>
      <span className="animate-sweep bg-accent absolute bottom-0 left-0 h-0.5 w-1/3" />
    </div>
  );
}

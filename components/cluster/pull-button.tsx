"use client";

import { useRouter } from "next/navigation";
import { useTransition, type ReactElement } from "react";
import { Button } from "@/components/ui/button";
import { countOf } from "@/components/ui/format";
import { RefreshCw } from "@/components/ui/icons";
import { toast } from "@/components/ui/toast";
import type { PullOutcome } from "@/lib/server/cluster/pull";
import type { ActionResult } from "@/lib/server/web/action";

function describe({ error, kinds }: PullOutcome): string {
  if (error) return "The pull failed, and nothing was deleted.";
  const changed = countOf(
    kinds.reduce((sum, kind) => sum + kind.changed, 0),
    "resource",
  );
  return `${kinds.some(({ reason }) => reason) ? "Pulled in part" : "Pulled"}: ${changed} changed.`;
}

export function PullButton({ pull }: { pull(input: object): Promise<ActionResult<PullOutcome>> }): ReactElement {
  const router = useRouter();
  const [pending, startTransition] = useTransition();
  async function run(): Promise<void> {
    const result = await pull({});
    toast(result.ok ? describe(result.value) : result.error.message);
    router.refresh();
  }
  return (
    <Button variant="primary" pending={pending} onClick={() => startTransition(run)}>
      <RefreshCw /> Pull now
    </Button>
  );
}

"use client";

import { ShieldAlert, ShieldEllipsis, ShieldQuestion } from "lucide-react";
import { useMemo, type ReactNode } from "react";
import { useProver } from "@/components/prover/use-prover";
import { countOf } from "@/components/ui/format";
import type { PolicyResult } from "@/lib/prover/policies";
import type { Workbench } from "@/lib/server/workbench/load";
import { AllClear, AttentionRow } from "./attention-row";

const HREF = "/policies";

/** `alone`: nothing else needs attention, so the all-clear waits for the proofs. */
export function PolicyAttention({
  workbench: { policies, roles },
  alone,
}: {
  workbench: Workbench;
  alone: boolean;
}): ReactNode {
  const run = useProver(
    "policies",
    useMemo(() => ({ policies, roles }), [policies, roles]),
  );
  if (run.status === "failed") {
    return (
      <AttentionRow
        icon={ShieldQuestion}
        tone="warning"
        href={HREF}
        title="The policies could not be proved"
        items={[{ label: run.message }]}
      />
    );
  }
  const results = run.status === "done" ? run.last?.value : undefined;
  if (!results) {
    return (
      <AttentionRow
        icon={ShieldEllipsis}
        tone="neutral"
        href={HREF}
        title={`Proving ${countOf(policies.length, "policy", "policies")}…`}
      />
    );
  }
  const named = (wanted: PolicyResult["verdict"]): { label: string }[] =>
    results.filter(({ verdict }) => verdict === wanted).map(({ policy }) => ({ label: policy }));
  const [broken, undecided] = [named("broken"), named("undecided")];
  if (broken.length + undecided.length === 0) return alone && <AllClear />;
  return (
    <>
      {broken.length > 0 && (
        <AttentionRow
          icon={ShieldAlert}
          tone="danger"
          href={HREF}
          title={countOf(broken.length, "policy is broken", "policies are broken")}
          items={broken}
        />
      )}
      {undecided.length > 0 && (
        <AttentionRow
          icon={ShieldQuestion}
          tone="special"
          href={HREF}
          title={countOf(undecided.length, "policy is undecided", "policies are undecided")}
          items={undecided}
        />
      )}
    </>
  );
}

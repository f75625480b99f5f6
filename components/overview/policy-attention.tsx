"use client";

import { useMemo, type ReactNode } from "react";
import { useProver } from "@/components/prover/use-prover";
import { useHandover } from "@/components/prover/with-roles";
import { countOf } from "@/components/ui/format";
import { ShieldAlert, ShieldEllipsis, ShieldQuestion } from "@/components/ui/icons";
import type { PolicyResult } from "@/lib/prover/policies";
import type { Handover, Parcel } from "@/lib/server/workbench/handover";
import { AllClear, AttentionRow } from "./attention-row";

const HREF = "/policies";

interface PolicyAttentionProps {
  from: Handover<Parcel<"proofs">>;
  /** How many policies there are. */
  count: number;
  /** Nothing else needs attention, so the all-clear waits for the proofs. */
  alone: boolean;
}

export function PolicyAttention({ from, count, alone }: PolicyAttentionProps): ReactNode {
  const { data, error } = useHandover(from);
  const input = useMemo(() => data && { policies: data.workbench.policies, roles: data.workbench.roles }, [data]);
  const run = useProver("policies", input);
  const failure = error ?? (run.status === "failed" ? run.message : undefined);
  if (failure !== undefined) {
    return (
      <AttentionRow
        icon={ShieldQuestion}
        tone="warning"
        href={HREF}
        title="The policies could not be proved"
        items={[{ label: failure }]}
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
        title={`Proving ${countOf(count, "policy", "policies")}…`}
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

"use client";

import { useMemo, type ReactElement } from "react";
import { ProverStatus } from "@/components/prover/prover-status";
import { useProver } from "@/components/prover/use-prover";
import { ButtonLink } from "@/components/ui/button";
import { ArrowUpRight } from "@/components/ui/icons";
import { Notice } from "@/components/ui/notice";
import type { Relation } from "@/lib/prover/types";
import { comparePath } from "./address";
import { headlineOf } from "./verdict";

/** Of the old role to the new one. */
const EFFECTS: Record<Relation, string> = {
  equivalent: "This change leaves access as it was",
  narrower: "This change adds access",
  wider: "This change removes access",
  incomparable: "This change adds some access and removes some",
  undecided: "What this change does is undecided",
};

const NAMES = { first: "the old role", second: "the new role" };

/** What one change to a role does, in a line, beside its diff. */
export function ChangeProof({ name, before, after }: { name: string; before: string; after: string }): ReactElement {
  const input = useMemo(
    () => ({ first: [{ name, text: before }], second: [{ name, text: after }], names: NAMES }),
    [name, before, after],
  );
  const proof = useProver("compare", input);
  const result = proof.status === "done" ? proof.last?.value : undefined;
  const link = (
    <ButtonLink size="sm" target="_blank" href={comparePath({ yaml: before }, { yaml: after })}>
      Details <ArrowUpRight />
    </ButtonLink>
  );
  return (
    <div className="p-2">
      {result ? (
        <Notice tone={headlineOf(result).tone} title={EFFECTS[result.relation]} action={link}>
          {result.summary}
        </Notice>
      ) : (
        <ProverStatus run={proof} />
      )}
    </div>
  );
}

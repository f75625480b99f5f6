"use client";

import type { ReactElement } from "react";
import { ProverStatus } from "@/components/prover/prover-status";
import type { Proof } from "@/components/prover/use-prover";
import { cn } from "@/components/ui/cn";
import { Notice } from "@/components/ui/notice";
import { useDebounced } from "@/components/ui/use-debounced";
import type { AspectName } from "@/lib/prover/types";
import { Aspects } from "./aspects";
import { titledSides } from "./chosen-roles";
import { SmtlibButton } from "./smtlib-button";
import { Verdict } from "./verdict";

/** Most proofs take less than this, and a spinner for them would only flicker. */
const UNNOTICED_MS = 150;

interface OutcomeProps {
  proof: Proof<"compare">;
  aspect: AspectName | undefined;
  onAspect(name: AspectName): void;
}

/** While the answer is out of date its verdict is withdrawn, and its details stay, dimmed, so that nothing jumps. */
export function Outcome({ proof, aspect, onAspect }: OutcomeProps): ReactElement {
  const { last, status } = proof;
  const current = status === "done";
  const justNow = useDebounced(current, UNNOTICED_MS) && (status === "loading" || status === "working");
  const standing = current || justNow;

  return (
    <section aria-label="Result" aria-busy={justNow} className="mt-2 flex flex-col gap-4 border-t pt-5">
      <div className="flex min-h-12 items-start gap-4 max-sm:flex-col">
        <div aria-live="polite" className="min-w-0 flex-1 self-stretch">
          {last && standing ? <Verdict comparison={last.value} /> : <ProverStatus run={proof} />}
          {status === "idle" && <Notice>There is no verdict until the errors above are corrected.</Notice>}
        </div>
        {last && standing && <SmtlibButton input={last.input} />}
      </div>
      {last && (
        <div inert={!standing} className={cn("flex flex-col gap-4", !standing && "opacity-35 grayscale")}>
          {last.value.notes.map((note) => (
            <Notice key={note}>{note}</Notice>
          ))}
          <Aspects
            comparison={last.value}
            sides={titledSides(last.input)}
            dialect={last.input.dialect ?? "teleport"}
            selected={aspect}
            onSelect={onAspect}
          />
        </div>
      )}
    </section>
  );
}

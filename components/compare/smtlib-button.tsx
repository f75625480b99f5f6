"use client";

import { useMemo, useState, type ReactElement } from "react";
import { ProverStatus } from "@/components/prover/prover-status";
import { useProver } from "@/components/prover/use-prover";
import type { CompareInput } from "@/components/prover/worker/handlers";
import { Button } from "@/components/ui/button";
import { CopyButton } from "@/components/ui/copy";
import { Dialog, DialogButtons } from "@/components/ui/dialog";
import { Braces } from "@/components/ui/icons";

function Transcript({ input }: { input: CompareInput }): ReactElement {
  const proof = useProver(
    "compare",
    useMemo(() => ({ ...input, debug: true }), [input]),
  );
  const script = proof.status === "done" ? proof.last?.value.smtlib : undefined;
  if (script === undefined) return <ProverStatus run={proof} />;
  return (
    <>
      <pre tabIndex={0} className="bg-subtle max-h-[55vh] overflow-auto rounded-md border p-3 text-xs leading-5">
        {script}
      </pre>
      <DialogButtons>
        <CopyButton text={script}>Copy</CopyButton>
      </DialogButtons>
    </>
  );
}

export function SmtlibButton({ input }: { input: CompareInput }): ReactElement {
  const [open, setOpen] = useState(false);
  return (
    <>
      <Button variant="ghost" size="sm" onClick={() => setOpen(true)}>
        <Braces /> Show SMT-LIB
      </Button>
      <Dialog
        open={open}
        onClose={() => setOpen(false)}
        title="SMT-LIB"
        description="Every problem that was put to Z3. An answer of unsat is a proof; one of sat became an example."
        className="max-w-4xl"
      >
        <Transcript input={input} />
      </Dialog>
    </>
  );
}

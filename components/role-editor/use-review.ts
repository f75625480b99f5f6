"use client";

import { backgroundProver } from "@/components/prover/client";
import { useProver, type ProverRun } from "@/components/prover/use-prover";
import type { InputOf, RequestName, ResultOf } from "@/components/prover/worker/protocol";
import { useDebounced } from "@/components/ui/use-debounced";

/** The proof of the same text is out by then, and has had the processor to itself. */
const TYPING_PAUSE_MS = 300;

export interface Review<Name extends RequestName> {
  run: ProverRun;
  /** The newest answer. */
  value?: ResultOf<Name>;
  /** It is not for this input, or there is none yet. */
  stale: boolean;
}

/** Asks about a draft, in a worker that never holds up the live proof. `input` must be memoised. */
export function useReview<Name extends RequestName>(name: Name, input: InputOf<Name> | undefined): Review<Name> {
  const run = useProver(name, useDebounced(input, TYPING_PAUSE_MS), backgroundProver);
  const stale = input === undefined || run.last?.input !== input;
  return { run, value: stale && run.status === "failed" ? undefined : run.last?.value, stale };
}

import type { Solver } from "@/lib/prover/logic/solver";

export interface Progress {
  done: number;
  total: number;
}

/** What the worker hands each handler besides its input. */
export interface Tools {
  solver: Solver;
  report(progress: Progress): void;
}

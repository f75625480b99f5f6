import { checkDialect } from "@/lib/rbac/access";
import { Budget } from "./automata/budget";
import type { Solver } from "./logic/solver";
import type { Session } from "./problem";
import type { ProofOptions } from "./types";

export const DEFAULT_TIMEOUT_MS = 10_000;

/** Starts the clock for one proof. */
export function startSession(solver: Solver, { dialect, timeoutMs = DEFAULT_TIMEOUT_MS }: ProofOptions = {}): Session {
  if (!(timeoutMs >= 0)) throw new TypeError("timeoutMs must be a number of milliseconds, zero or more");
  return { solver, budget: new Budget(timeoutMs), dialect: checkDialect(dialect) };
}

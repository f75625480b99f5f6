import { Solver, type Z3Module } from "./logic/solver";

let loading: Promise<Solver> | undefined;

/** Loads Z3 on first use. */
export function loadSolver(): Promise<Solver> {
  return (loading ??= import("z3-solver").then(async ({ init }) => new Solver((await init()).em as Z3Module)));
}

import type { Budget } from "@/lib/prover/automata/budget";
import type { Atom } from "./formula";
import type { Script } from "./smtlib";

/** The part of Z3's WebAssembly module that is used here. */
export interface Z3Module {
  HEAPU8: Uint8Array;
  _malloc(bytes: number): number;
  _free(pointer: number): void;
  _Z3_mk_config(): number;
  _Z3_del_config(config: number): void;
  _Z3_mk_context_rc(config: number): number;
  _Z3_del_context(context: number): void;
  _set_noop_error_handler(context: number): void;
  ccall(name: string, returns: "string", types: "number"[], args: number[]): string;
}

export const LOGIC = "(set-logic QF_FD)";

/** Z3's `:timeout` needs a thread, which a page on plain http cannot have. Work is counted in `:rlimit` steps instead. */
const FIRST_STEP_LIMIT = 200_000;
/** A context keeps a little of every problem that it has seen. */
const CHECKS_PER_CONTEXT = 2_000;

/** Z3, called synchronously and without threads, so that it works everywhere and never keeps a process alive. */
export class Solver {
  private context = 0;
  private checks = 0;

  constructor(private readonly z3: Z3Module) {}

  /** A model, or undefined when there is none: that is the proof. */
  solve({ text, atoms }: Script, budget: Budget): Map<Atom, boolean> | undefined {
    if (this.checks++ % CHECKS_PER_CONTEXT === 0) this.renewContext();
    try {
      this.run(`(push)\n${text}\n`);
      if (this.check(budget) === "unsat") return undefined;
      const values =
        atoms.size > 0 ? this.run(`(get-value (${[...atoms.values()].join(" ")}))`).match(/\b(true|false)\)/g) : [];
      if (values?.length !== atoms.size) throw new Error("Z3 did not give a value for every atom");
      return new Map([...atoms.keys()].map((atom, index) => [atom, values[index] === "true)"]));
    } finally {
      this.run("(pop)");
    }
  }

  private check(budget: Budget): "sat" | "unsat" {
    for (let steps = FIRST_STEP_LIMIT; ;) {
      budget.checkClock();
      const started = performance.now();
      const answer = this.run(`(set-option :rlimit ${steps})(check-sat)(set-option :rlimit 0)`).trim();
      if (answer === "sat" || answer === "unsat") return answer;
      const affordable = budget.remainingMs / (performance.now() - started + 1);
      steps = Math.min(2 ** 31, Math.max(FIRST_STEP_LIMIT, Math.round(steps * Math.min(2, affordable))));
    }
  }

  private renewContext(): void {
    const { z3 } = this;
    if (this.context) z3._Z3_del_context(this.context);
    const config = z3._Z3_mk_config();
    this.context = z3._Z3_mk_context_rc(config);
    z3._Z3_del_config(config);
    z3._set_noop_error_handler(this.context);
    this.run(LOGIC);
  }

  /** The text goes on the heap: the package's own wrapper puts it on a stack that is too small and gets reused. */
  private run(commands: string): string {
    const { z3 } = this;
    const bytes = new TextEncoder().encode(`${commands}\0`);
    const pointer = z3._malloc(bytes.length);
    try {
      z3.HEAPU8.set(bytes, pointer);
      const output = z3.ccall("Z3_eval_smtlib2_string", "string", ["number", "number"], [this.context, pointer]);
      // Z3 reports an error and carries on, so a later "unsat" would mean nothing.
      if (output.includes("(error ")) throw new Error(`Z3 refused the problem: ${output.trim()}`);
      return output;
    } finally {
      z3._free(pointer);
    }
  }
}

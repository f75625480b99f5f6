import type { Budget } from "@/lib/prover/automata/budget";
import { isExact } from "@/lib/prover/automata/chain";
import { and, ruleOut, type Formula, type Literal, type Origin } from "./formula";
import { implicantOf, obviousImplicants } from "./implicant";
import { realize, type Solution } from "./realize";
import { comment, toScript } from "./smtlib";
import { LOGIC, type Solver } from "./solver";

export interface Tools {
  solver: Solver;
  budget: Budget;
  /** Receives each problem's SMT-LIB text, with comments and Z3's answer. */
  transcript?: string[];
}

export interface Question<Example> {
  title: string;
  /** True for every real example. It may be true for more, where the encoding is loose. */
  formula: Formula;
  /** What a natural example satisfies as well, such as having no empty label. */
  preference: Formula;
  /** Builds the example and replays it in the evaluator. Undefined when it does not hold. */
  confirm(solution: Solution): Example | undefined;
}

export type Answer<Example> =
  | { status: "found"; example: Example }
  /** Proved: there is no example. */
  | { status: "none" }
  | { status: "undecided"; reason: string; origin?: Origin };

const GUESSES = 6;
const STEPS_PER_GUESSING = 600;
/** How many models may fail to become an example before the search gives up. */
const MOST_DOUBTS = 24;

/** Most differences are plain to see, and an example that replays needs no solver to vouch for it. */
function guess<Example>({ formula, preference, confirm }: Question<Example>): Example | undefined {
  let tried = 0;
  for (const literals of obviousImplicants(and(preference, formula), STEPS_PER_GUESSING)) {
    const realization = realize(literals, false);
    const example = realization.status === "found" ? confirm(realization.solution) : undefined;
    if (example || (tried += 1) >= GUESSES) return example;
  }
  return undefined;
}

function suspect(literals: readonly Literal[]): Origin | undefined {
  const atoms = literals.map(({ atom }) => atom).filter(({ origin }) => origin);
  const loose = atoms.find((atom) => atom.op === "opaque" || (atom.op === "yields" && !isExact(atom.chain)));
  return (loose ?? atoms.find(({ op }) => op === "yields") ?? atoms[0])?.origin;
}

/** Asks Z3 for models until one becomes an example or none is left. `lemmas` gains what is learnt about strings. */
function refine<Example>(question: Question<Example>, lemmas: Formula[], { solver, budget }: Tools): Answer<Example> {
  // Unlike lemmas, these rule out models that were never shown to be impossible, so `unsat` then proves nothing.
  const doubts: (readonly Literal[])[] = [];
  while (doubts.length < MOST_DOUBTS) {
    const model = solver.solve(toScript([question.formula, ...lemmas, ...doubts.map(ruleOut)], false), budget);
    if (!model) break;
    const literals = implicantOf(question.formula, model);
    const realization = realize(literals, true);
    if (realization.status === "impossible") lemmas.push(ruleOut(realization.literals));
    else if (realization.status === "unknown") doubts.push(realization.literals);
    else {
      const example = question.confirm(realization.solution);
      if (example) return { status: "found", example };
      doubts.push(literals);
    }
  }
  if (!doubts[0]) return { status: "none" };
  return {
    status: "undecided",
    reason: "the prover could neither rule out a difference nor build one",
    origin: suspect(doubts[0]),
  };
}

function record({ title, formula }: Question<unknown>, lemmas: readonly Formula[], tools: Tools): void {
  if (!tools.transcript) return;
  const script = toScript([formula, ...lemmas], true);
  const answer = tools.solver.solve(script, tools.budget) ? "sat" : "unsat";
  tools.transcript.push([comment(title), LOGIC, script.text, `(check-sat) ${comment(answer)}`, "(reset)"].join("\n"));
}

/** Finds an example, or proves that there is none. Throws a `LimitError` when the budget runs out. */
export function search<Example>(question: Question<Example>, lemmas: Formula[], tools: Tools): Answer<Example> {
  if (question.formula === false) return { status: "none" };
  tools.budget.checkClock();
  const guessed = guess(question);
  let answer: Answer<Example> = guessed ? { status: "found", example: guessed } : refine(question, lemmas, tools);
  if (!guessed && answer.status === "found" && question.preference !== true) {
    const natural = refine({ ...question, formula: and(question.preference, question.formula) }, lemmas, tools);
    if (natural.status === "found") answer = natural;
  }
  record(question, lemmas, tools);
  return answer;
}

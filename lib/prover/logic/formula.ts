import type { Chain } from "@/lib/prover/automata/chain";
import type { Language } from "@/lib/prover/automata/language";
import type { FieldPath } from "@/lib/resources/diagnostic";

interface Unknown {
  id: number;
  name: string;
  /** Values to try first, so that examples read naturally. */
  hints: readonly string[];
  /** What its values are assumed to be. Unrestricted when absent. */
  domain?: Language;
}

/** An unknown string, such as a label's value. */
export interface Variable extends Unknown {
  sort: "string";
}

/** An unknown set of strings, such as a trait. */
export interface Collection extends Unknown {
  sort: "set";
}

/** The clause of a role that a statement comes from. */
export interface Origin {
  role: string;
  path: FieldPath;
}

export type Statement =
  /** A free choice, such as whether a label is present. */
  | { op: "flag"; name: string }
  /** Something that the prover cannot look into. Equal text is known to have equal truth, and no more. */
  | { op: "opaque"; name: string }
  | { op: "in"; variable: Variable; language: Language }
  | { op: "same"; left: Variable; right: Variable }
  /** The chain makes the target, or a string in it, of the source or of one of its members. */
  | { op: "yields"; source: Variable | Collection; chain: Chain; target: Variable | Language };

export type Atom = Statement & { id: number; origin?: Origin };

export type Formula = boolean | Atom | { op: "not"; operand: Formula } | { op: "and" | "or"; operands: Formula[] };

export interface Literal {
  atom: Atom;
  holds: boolean;
}

export const isVariable = (target: Variable | Language): target is Variable => "sort" in target;

export function not(formula: Formula): Formula {
  if (typeof formula === "boolean") return !formula;
  return formula.op === "not" ? formula.operand : { op: "not", operand: formula };
}

function junction(op: "and" | "or", formulas: readonly Formula[]): Formula {
  const neutral = op === "and";
  if (formulas.includes(!neutral)) return !neutral;
  const operands = [...new Set(formulas)].filter((formula) => formula !== neutral);
  return operands.length > 1 ? { op, operands } : (operands[0] ?? neutral);
}

export const all = (formulas: readonly Formula[]): Formula => junction("and", formulas);
export const any = (formulas: readonly Formula[]): Formula => junction("or", formulas);
export const and = (...formulas: Formula[]): Formula => all(formulas);
export const or = (...formulas: Formula[]): Formula => any(formulas);
export const implies = (premise: Formula, conclusion: Formula): Formula => or(not(premise), conclusion);

/** The formula that is true exactly when not all of the literals are. */
export function ruleOut(literals: readonly Literal[]): Formula {
  return any(literals.map(({ atom, holds }) => (holds ? not(atom) : atom)));
}

export function childrenOf(formula: Formula): readonly Formula[] {
  if (typeof formula === "boolean") return [];
  return formula.op === "not" ? [formula.operand] : "operands" in formula ? formula.operands : [];
}

export const isAtom = (formula: Formula): formula is Atom => typeof formula !== "boolean" && "id" in formula;

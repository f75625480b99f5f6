import { groupBy } from "@/lib/common/lists";
import { partition } from "@/lib/prover/automata/partition";
import { childrenOf, isAtom, isVariable, type Atom, type Formula } from "./formula";

type Membership = Extract<Atom, { op: "in" }>;

export interface Script {
  text: string;
  /** The atoms whose values make up a model, and their names in the text. */
  atoms: Map<Atom, string>;
}

/** A comment in plain ASCII, which nothing in a role can break out of. */
export function comment(text: string): string {
  return `; ${text.replace(/[^ -~]/gu, (character) => `\\u{${character.codePointAt(0)!.toString(16)}}`)}`;
}

const symbol = (name: string, id: number): string => `${name.replace(/[^A-Za-z0-9]+/g, "_").slice(0, 40)}.${id}`;

function atomName(atom: Atom): string {
  if (atom.op === "flag") return symbol(atom.name, atom.id);
  if (atom.op === "in") return symbol(`${atom.variable.name} matches`, atom.id);
  return symbol(atom.op === "yields" ? `${atom.source.name} yields` : atom.op, atom.id);
}

function describe(atom: Atom): string {
  if (atom.op === "in") return `${atom.variable.name} is in ${atom.language.description}`;
  if (atom.op === "same") return `${atom.left.name} equals ${atom.right.name}`;
  if (atom.op !== "yields") return atom.name;
  const names = atom.chain.map(({ key }) => key.split("(")[0]).filter((name) => name !== "keep");
  const steps = names.length > 0 ? `, after ${names.join(", ")},` : "";
  return `${atom.source.name}${steps} yields ${isVariable(atom.target) ? atom.target.name : atom.target.description}`;
}

const junction = (op: string, terms: readonly string[], neutral: string): string =>
  terms.length > 1 ? `(${op} ${terms.join(" ")})` : (terms[0] ?? neutral);

class Writer {
  readonly lines: string[] = [];
  readonly atoms = new Map<Atom, string>();
  private readonly uses = new Map<Formula, number>();
  private readonly shared = new Map<Formula, string>();

  constructor(private readonly annotate: boolean) {}

  write(formulas: readonly Formula[]): void {
    formulas.forEach((formula) => this.count(formula));
    for (const [atom, name] of this.atoms) this.add(`(declare-const ${name} Bool)`, () => describe(atom));
    const memberships = groupBy(
      [...this.atoms.keys()].filter((atom) => atom.op === "in"),
      ({ variable }) => variable,
    );
    for (const atoms of memberships.values()) if (atoms.length > 1) this.classes(atoms);
    for (const formula of formulas) this.add(`(assert ${this.term(formula)})`);
  }

  private add(line: string, remark?: () => string): void {
    this.lines.push(this.annotate && remark ? `${line} ${comment(remark())}` : line);
  }

  private count(formula: Formula): void {
    const uses = this.uses.get(formula) ?? 0;
    this.uses.set(formula, uses + 1);
    if (uses > 0) return;
    if (isAtom(formula)) this.atoms.set(formula, atomName(formula));
    childrenOf(formula).forEach((child) => this.count(child));
  }

  /** Says that a value lies in one of the classes that its patterns tell apart. */
  private classes(all: readonly Membership[]): void {
    // Where the patterns make too many classes, only the listed values are split; the rest is learnt on demand.
    const whole = partition(all.map(({ language }) => language));
    const atoms = whole ? all : all.filter(({ language }) => language.words);
    const classes = whole ?? partition(atoms.map(({ language }) => language))!;
    const { variable } = all[0]!;
    const names = classes.map((_, index) => `${symbol(variable.name, variable.id)}.class${index}`);
    if (this.annotate) this.add(comment(`The classes of ${variable.name}, each with a sample:`));
    names.forEach((name, index) =>
      this.add(`(declare-const ${name} Bool)`, () => JSON.stringify(classes[index]!.sample)),
    );
    this.add(`(assert ${junction("or", names, "false")})`);
    this.add(`(assert ((_ at-most 1) ${names.join(" ")}))`);
    atoms.forEach((atom, index) => {
      const holding = names.filter((_, at) => classes[at]!.members[index]);
      this.add(`(assert (= ${this.atoms.get(atom)} ${junction("or", holding, "false")}))`);
    });
  }

  private term(formula: Formula): string {
    if (typeof formula === "boolean") return String(formula);
    const known = isAtom(formula) ? this.atoms.get(formula) : this.shared.get(formula);
    if (known) return known;
    const term = `(${formula.op} ${childrenOf(formula)
      .map((child) => this.term(child))
      .join(" ")})`;
    if (this.uses.get(formula) === 1 || term.length < 200) return term;
    const name = `part${this.shared.size}`;
    this.shared.set(formula, name);
    this.add(`(define-fun ${name} () Bool ${term})`);
    return name;
  }
}

/** The formulas as a finite problem: the string work is done, and Z3 sees only which class each value is in. */
export function toScript(formulas: readonly Formula[], annotate: boolean): Script {
  const writer = new Writer(annotate);
  writer.write(formulas);
  return { text: writer.lines.join("\n"), atoms: writer.atoms };
}

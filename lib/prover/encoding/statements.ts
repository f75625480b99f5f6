import { chainKey, applyChain, isExact, preimage, type Chain } from "@/lib/prover/automata/chain";
import { allOf, oneOf, type Language } from "@/lib/prover/automata/language";
import { isEmpty } from "@/lib/prover/automata/sample";
import {
  and,
  implies,
  isVariable,
  type Atom,
  type Collection,
  type Formula,
  type Origin,
  type Statement,
  type Variable,
} from "@/lib/prover/logic/formula";

/** A string that is either known or not. */
export type Value = string | Variable;

export type Source = Value | Collection;

export const valueKey = (value: Source): string => (typeof value === "string" ? JSON.stringify(value) : `#${value.id}`);

export const GENERIC_HINTS = ["example", "other", "another"];

/** "Some string satisfies `body`", where `body` speaks of the members of `sources`. */
interface Quantifier {
  truth: Formula;
  sources: readonly Source[];
  body(value: Variable): Formula;
}

/** Makes the unknowns and atoms of one problem. Saying the same thing twice gives the same atom. */
export class Statements {
  /** True of every real request. */
  readonly axioms: Formula[] = [];
  /** The clause being encoded. */
  origin?: Origin;
  private readonly atoms = new Map<string, Atom>();
  private readonly quantifiers = new Map<string, Quantifier>();
  private unknowns = 0;

  variable(name: string, hints: readonly string[] = GENERIC_HINTS): Variable {
    return { sort: "string", id: (this.unknowns += 1), name, hints };
  }

  collection(name: string): Collection {
    return { sort: "set", id: (this.unknowns += 1), name, hints: GENERIC_HINTS };
  }

  flag(name: string): Atom {
    return this.atom(`flag ${name}`, { op: "flag", name });
  }

  opaque(name: string): Formula {
    return this.atom(`opaque ${name}`, { op: "opaque", name });
  }

  get opaqueAtoms(): Atom[] {
    return [...this.atoms.values()].filter(({ op }) => op === "opaque");
  }

  /** The clause whose patterns have grown the largest automaton. */
  get costliestOrigin(): Origin | undefined {
    const size = (atom: Atom): number => (atom.op === "in" ? (atom.language.automaton().size?.() ?? 0) : 0);
    return [...this.atoms.values()].sort((a, b) => size(b) - size(a))[0]?.origin;
  }

  isIn(value: Value, language: Language): Formula {
    if (typeof value === "string") return language.has(value);
    if (language.words?.length === 0) return false;
    if (language.opposite?.words?.length === 0) return true;
    return this.atom(`in ${value.id} ${language.id}`, { op: "in", variable: value, language });
  }

  /** Whether anything so far has asked if the variable is in the language. */
  asks(variable: Variable, language: Language): boolean {
    return this.atoms.has(`in ${variable.id} ${language.id}`);
  }

  same(a: Value, b: Value): Formula {
    if (typeof a === "string") return this.isIn(b, oneOf([a]));
    if (typeof b === "string") return this.isIn(a, oneOf([b]));
    const [left, right] = a.id < b.id ? [a, b] : [b, a];
    return left === right || this.atom(`same ${left.id} ${right.id}`, { op: "same", left, right });
  }

  /** The chain makes `wanted`, or a string in it, of the source or of one of its members. */
  yields(source: Source, chain: Chain, wanted: Value | Language): Formula {
    const target = typeof wanted === "string" ? oneOf([wanted]) : wanted;
    if (typeof source === "string") {
      const made = applyChain(chain, source);
      return isVariable(target) ? this.isIn(target, made) : !isEmpty(allOf([made, target]));
    }
    if (!isVariable(target) && target.words?.length === 0) return false;
    if (source.sort === "string" && isVariable(target) && chain.length === 0) return this.same(source, target);
    if (source.sort === "string" && !isVariable(target) && isExact(chain)) {
      return this.isIn(source, preimage(chain, target, "over"));
    }
    const key = `yields ${source.id} ${isVariable(target) ? "#" : ""}${target.id} ${chainKey(chain)}`;
    return this.atom(key, { op: "yields", source, chain, target });
  }

  exists(key: string, sources: readonly Source[], body: Quantifier["body"]): Formula {
    if (!this.quantifiers.has(key)) {
      const truth = this.flag(`shared value ${this.quantifiers.size + 1}`);
      this.quantifiers.set(key, { truth, sources, body });
      this.axioms.push(implies(truth, body(this.variable("shared value"))));
    }
    return this.quantifiers.get(key)!.truth;
  }

  /** Ties each false quantifier to every string that its sources are said to yield. Call it once, at the end. */
  closeQuantifiers(): void {
    const sources = new Set([...this.quantifiers.values()].flatMap((quantifier) => quantifier.sources));
    const instances = new Set<Variable>();
    for (const atom of [...this.atoms.values()]) {
      if (atom.op !== "yields" || !sources.has(atom.source)) continue;
      const { source, chain, target } = atom;
      const instance = isVariable(target) ? target : this.variable(`member of ${source.name}`);
      instances.add(instance);
      if (!isVariable(target))
        this.axioms.push(implies(atom, and(this.yields(source, chain, instance), this.isIn(instance, target))));
    }
    for (const source of sources) if (typeof source !== "string" && source.sort === "string") instances.add(source);
    for (const { truth, body } of this.quantifiers.values()) {
      for (const instance of instances) this.axioms.push(implies(body(instance), truth));
    }
  }

  private atom(key: string, statement: Statement): Atom {
    if (!this.atoms.has(key)) this.atoms.set(key, { ...statement, id: this.atoms.size, origin: this.origin });
    return this.atoms.get(key)!;
  }
}

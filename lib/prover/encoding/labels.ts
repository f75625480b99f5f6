import { allOf, complement, matching, oneOf, type Language } from "@/lib/prover/automata/language";
import { partition } from "@/lib/prover/automata/partition";
import { isEmpty, sample } from "@/lib/prover/automata/sample";
import { LimitError } from "@/lib/language/errors";
import {
  and,
  implies,
  not,
  or,
  type Atom,
  type Collection,
  type Formula,
  type Variable,
} from "@/lib/prover/logic/formula";
import type { Solution } from "@/lib/prover/logic/realize";
import { valueKey, type Statements, type Value } from "./statements";

/** One label of the unknown resource. A label that is absent has the empty value, as in an expression. */
export interface Label {
  key: Value;
  value: Variable;
  present: Atom;
}

/** What a first pass over the roles found out about keys. `labels_matching` needs to know them all in advance. */
export interface KeySurvey {
  keys: readonly string[];
  patterns: readonly Language[];
}

const validKeys = (): Language => matching("^[A-Za-z0-9/._:*-]+$");

/** The labels of the unknown resource. */
export class Labels {
  private readonly labels = new Map<string, Label>();
  private readonly readWhenAbsent = new Set<Label>();
  private readonly patterns = new Set<Language>();
  /** The values of the labels that no role names, grouped by the keys that the patterns can tell apart. */
  private readonly others: { keys: Language; matchedBy: Language[]; values: Collection }[] = [];

  constructor(
    private readonly statements: Statements,
    survey?: KeySurvey,
  ) {
    if (!survey) return;
    const named = [...survey.keys, ...survey.patterns.flatMap(({ words }) => words ?? [])];
    for (const key of named) this.get(key);
    const classes = partition(survey.patterns);
    if (!classes) throw new LimitError("its labels_matching patterns have too many cases to tell apart");
    for (const { members } of classes) {
      const sides = survey.patterns.map((pattern, index) => (members[index] ? pattern : complement(pattern)));
      const keys = allOf([validKeys(), complement(oneOf(named)), ...sides]);
      const matchedBy = survey.patterns.filter((_, index) => members[index]);
      if (matchedBy.length > 0 && !isEmpty(keys))
        this.others.push({ keys, matchedBy, values: statements.collection("other labels") });
    }
  }

  /** Undefined when no pattern ranges over the keys, so that one pass is enough. */
  get survey(): KeySurvey | undefined {
    return this.patterns.size > 0
      ? { keys: this.named.map(({ key }) => key), patterns: [...this.patterns] }
      : undefined;
  }

  get(key: Value): Label {
    if (!this.labels.has(valueKey(key))) {
      const name = typeof key === "string" ? `label ${key}` : `label named by ${key.name} ${key.id}`;
      this.labels.set(valueKey(key), {
        key,
        value: this.statements.variable(name),
        present: this.statements.flag(`has ${name}`),
      });
    }
    return this.labels.get(valueKey(key))!;
  }

  /** The label as an expression reads it. */
  valueOrEmpty(key: Value): Value {
    const label = this.get(key);
    this.readWhenAbsent.add(label);
    return label.value;
  }

  /** The values of the labels whose key is in `pattern`, each with the condition on which it exists. */
  matching(pattern: Language): { source: Variable | Collection; guard: Formula }[] {
    this.patterns.add(pattern);
    return [
      ...this.named
        .filter(({ key }) => pattern.has(key))
        .map(({ value, present }) => ({ source: value, guard: present })),
      ...this.others
        .filter(({ matchedBy }) => matchedBy.includes(pattern))
        .map(({ values }) => ({ source: values, guard: true })),
    ];
  }

  /** What holds of any resource's labels. Call it once, after all of them have been asked for. */
  axioms(): Formula[] {
    const { statements } = this;
    const all = [...this.labels.values()];
    const computed = all.filter(({ key }) => typeof key !== "string");
    const agree = (a: Label, b: Label): Formula =>
      or(and(not(a.present), not(b.present)), and(a.present, b.present, statements.same(a.value, b.value)));
    return [
      ...all.map(({ key, present }) => implies(statements.same(key, ""), not(present))),
      ...[...this.readWhenAbsent].map(({ value, present }) => or(present, statements.same(value, ""))),
      ...computed.flatMap((a) =>
        all.filter((b) => a !== b).map((b) => implies(statements.same(a.key, b.key), agree(a, b))),
      ),
    ];
  }

  /** For each label whose being empty matters: that it is not both present and empty. */
  naturalValues(): Formula[] {
    return [...this.labels.values()]
      .filter(({ value }) => this.statements.asks(value, oneOf([""])))
      .map(({ value, present }) => or(not(this.statements.same(value, "")), not(present)));
  }

  concrete(solution: Solution, read: (value: Value) => string): Map<string, string> {
    const found = new Map<string, string>();
    for (const { key, value, present } of this.labels.values()) {
      const stated = solution.literals.find(({ atom }) => atom === present)?.holds;
      if (stated ?? solution.values.has(value)) found.set(read(key), read(value));
    }
    for (const { keys, values } of this.others) {
      for (const value of solution.members.get(values) ?? []) {
        const key = sample(allOf([keys, complement(oneOf(found.keys()))]));
        if (key !== undefined) found.set(key, value);
      }
    }
    return found;
  }

  private get named(): (Label & { key: string })[] {
    return [...this.labels.values()].filter((label): label is Label & { key: string } => typeof label.key === "string");
  }
}

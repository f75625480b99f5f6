import type { Scope } from "@/lib/language/evaluate";
import { allOf, complement, matching, nonEmpty, type Language } from "@/lib/prover/automata/language";
import { all, not, type Collection, type Formula, type Variable } from "@/lib/prover/logic/formula";
import type { Solution } from "@/lib/prover/logic/realize";
import { isRecord, setOwn } from "@/lib/resources/value";
import { Labels, type KeySurvey } from "./labels";
import { GENERIC_HINTS, Statements, valueKey, type Source, type Value } from "./statements";

export const PERSON_HINTS = ["alice", "bob", "carol"];

/** Values that Teleport does not take for a pattern. */
const plainText = (): Language =>
  allOf([complement(matching(String.raw`\*`)), complement(matching(String.raw`(?s)^\^.*\$$`))]);

/** A place in the request's context that a `where` reads. */
interface Field {
  path: readonly Value[];
  unknown: Variable | Collection;
}

/** One real instance of a world. */
export interface Instance {
  user: Scope["user"] & { traits: Record<string, string[]> };
  labels: Map<string, string>;
  fields: Record<string, unknown>;
  read(value: Value): string;
  holds(flag: Formula): boolean;
}

/** The unknown user, resource and request of one problem. */
export class World {
  readonly statements = new Statements();
  readonly labels: Labels;
  readonly userName: Variable = { ...this.statements.variable("user name", PERSON_HINTS), domain: nonEmpty() };
  /** Whether a proof here rests on trait values being plain text. */
  assumesPlainTraits = false;
  private readonly traits = new Map<string, { name: Value; values: Collection }>();
  private readonly fields = new Map<string, Field>();
  private readonly templatedKeys = new Map<string, Variable>();

  constructor(survey?: KeySurvey) {
    this.labels = new Labels(this.statements, survey);
  }

  /** Runs `encode` in a new world. It runs twice if it turns out to range over all label keys. */
  static encode<T>(encode: (world: World) => T): { world: World; encoded: T; axioms: Formula } {
    let world = new World();
    let encoded = encode(world);
    const { survey } = world.labels;
    if (survey) encoded = encode((world = new World(survey)));
    const labelAxioms = world.labels.axioms();
    world.statements.closeQuantifiers();
    return { world, encoded, axioms: all([...labelAxioms, ...world.statements.axioms]) };
  }

  trait(name: Value): Collection {
    if (!this.traits.has(valueKey(name))) {
      const title = typeof name === "string" ? `trait ${name}` : `trait named by ${name.name}`;
      this.traits.set(valueKey(name), { name, values: this.statements.collection(title) });
    }
    return this.traits.get(valueKey(name))!.values;
  }

  field(path: readonly Value[], hints = GENERIC_HINTS): Variable {
    return this.place(path, (name) => this.statements.variable(name, hints)) as Variable;
  }

  listField(path: readonly Value[]): Collection {
    return this.place(path, (name) => this.statements.collection(name)) as Collection;
  }

  /** The key that a template in a label map's key stands for. `define` says what is known of it, once. */
  templatedKey(source: string, define: (key: Variable) => Formula): Variable {
    if (!this.templatedKeys.has(source)) {
      const key = this.statements.variable("templated key", ["key", "other-key"]);
      this.templatedKeys.set(source, key);
      this.statements.axioms.push(define(key));
    }
    return this.templatedKeys.get(source)!;
  }

  assumePlain(source: Source): void {
    if (typeof source === "string") return;
    source.domain = source.sort === "set" ? plainText() : allOf([nonEmpty(), plainText()]);
    this.assumesPlainTraits = true;
  }

  /** What sets a natural example apart from one that rests on an empty label or on a clause that is not understood. */
  preference(): Formula {
    return all([...this.labels.naturalValues(), ...this.statements.opaqueAtoms.map(not)]);
  }

  instance(solution: Solution): Instance {
    const read = (value: Value): string =>
      typeof value === "string" ? value : (solution.values.get(value) ?? value.hints[0]!);
    const members = (collection: Collection): string[] => [...new Set(solution.members.get(collection))];
    // A templated key takes its trait's first value.
    const keys = [...this.templatedKeys.values()].map(read);
    const keysFirst = (a: string, b: string): number => Number(keys.includes(b)) - Number(keys.includes(a));

    const traits: Record<string, string[]> = {};
    for (const { name, values } of this.traits.values()) {
      const earlier = Object.hasOwn(traits, read(name)) ? traits[read(name)]! : [];
      if (members(values).length > 0) setOwn(traits, read(name), [...earlier, ...members(values)].sort(keysFirst));
    }
    const fields = {};
    for (const { path, unknown } of this.fields.values()) {
      const value = unknown.sort === "set" ? members(unknown) : solution.values.get(unknown);
      // An empty list is kept: left out, `user.spec.roles` would default to names that differ between the sides.
      if (value) setPath(fields, path.map(read), value);
    }
    return {
      user: { name: read(this.userName), traits },
      labels: this.labels.concrete(solution, read),
      fields,
      read,
      holds: (flag) => solution.literals.some(({ atom, holds }) => atom === flag && holds),
    };
  }

  private place(path: readonly Value[], create: (name: string) => Field["unknown"]): Field["unknown"] {
    const key = path.map(valueKey).join();
    if (!this.fields.has(key)) {
      this.fields.set(key, {
        path,
        unknown: create(path.map((step) => (typeof step === "string" ? step : step.name)).join(".")),
      });
    }
    return this.fields.get(key)!.unknown;
  }
}

function setPath(record: Record<string, unknown>, [first, ...rest]: readonly string[], value: unknown): void {
  if (rest.length === 0) return setOwn(record, first!, value);
  if (!Object.hasOwn(record, first!) || !isRecord(record[first!])) setOwn(record, first!, {});
  setPath(record[first!] as Record<string, unknown>, rest, value);
}

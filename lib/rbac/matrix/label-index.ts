import { groupBy } from "@/lib/common/lists";
import type { Outcome } from "@/lib/rbac/types";
import { BitSet, oncePerClass } from "./bit-set";
import type { Destination } from "./inventory";

/** The resources on which something matches, and those on which it errs. An empty set is left out. */
export type Outcomes = Partial<Record<Exclude<Outcome, "no-match">, BitSet>>;

/** The least part of a selector that can be judged alone: one key of a map, or one comparison in an expression. */
export interface LabelTest {
  /** Equal for tests with equal outcomes. */
  id: string;
  /** Whether the outcome may depend on this label. */
  reads: string[] | ((key: string) => boolean);
  /** For a test of one label: the only values that can be anything but `no-match`. */
  onlyValues?: readonly string[];
  run(labels: ReadonlyMap<string, string>): Outcome;
}

const MAX_CACHED_BYTES = 64 * 2 ** 20;
const MAX_CACHED_GROUPINGS = 200;

/** The resources of one kind, by their labels. */
export class LabelIndex {
  private readonly known = new Map<string, Outcomes>();
  private readonly groupings = new Map<string, Map<string, number[]>>();
  private keys: string[] | undefined;

  constructor(
    private readonly all: readonly Destination[],
    private readonly positions: readonly number[],
  ) {}

  /** Runs `evaluate` on one resource for each combination of the tests' outcomes. `name` tells evaluations apart. */
  combine(name: string, tests: readonly LabelTest[], evaluate: (target: Destination) => Outcome): Outcomes {
    return this.cached([name, ...tests.map(({ id }) => id)].join("\n"), (record) => {
      const sets = tests.flatMap((test) => Object.values(this.outcomesOf(test)));
      const outcomeAt = oncePerClass(this.all.length, sets, (position) => evaluate(this.all[position]!));
      for (const position of this.positions) {
        const outcome = outcomeAt(position);
        if (outcome !== "no-match") record(outcome).add(position);
      }
    });
  }

  private outcomesOf({ id, reads, onlyValues, run }: LabelTest): Outcomes {
    return this.cached(id, (record) => {
      const groups = this.groupedBy(Array.isArray(reads) ? reads : this.allKeys().filter(reads));
      const candidates = onlyValues?.map((value) => groups.get(JSON.stringify([value]))) ?? groups.values();
      for (const group of candidates) {
        const outcome = group ? run(this.all[group[0]!]!.labels) : "no-match";
        if (outcome === "no-match") continue;
        const set = record(outcome);
        for (const position of group!) set.add(position);
      }
    });
  }

  private cached(id: string, fill: (record: (outcome: keyof Outcomes) => BitSet) => void): Outcomes {
    const known = this.known.get(id);
    if (known) return known;
    const outcomes: Outcomes = {};
    fill((outcome) => (outcomes[outcome] ??= new BitSet(this.all.length)));
    if (this.known.size * (this.all.length / 8 + 512) > MAX_CACHED_BYTES) this.known.clear();
    this.known.set(id, outcomes);
    return outcomes;
  }

  private allKeys(): string[] {
    return (this.keys ??= [...new Set(this.positions.flatMap((position) => [...this.all[position]!.labels.keys()]))]);
  }

  /** By the JSON of the values that they have for these keys. */
  private groupedBy(keys: readonly string[]): Map<string, number[]> {
    const id = JSON.stringify(keys);
    let groups = this.groupings.get(id);
    if (groups) return groups;
    groups = groupBy(this.positions, (position) => {
      const { labels } = this.all[position]!;
      return JSON.stringify(keys.map((key) => labels.get(key)));
    });
    if (this.groupings.size >= MAX_CACHED_GROUPINGS) this.groupings.clear();
    this.groupings.set(id, groups);
    return groups;
  }
}

import type { AccessRequest } from "@/lib/rbac/access";
import type { Decision, Dialect } from "@/lib/rbac/types";
import type { FieldPath } from "@/lib/resources/diagnostic";

/** Of the first side to the second: `narrower` means that the first allows strictly less. */
export const RELATIONS = ["equivalent", "narrower", "wider", "incomparable", "undecided"] as const;
export type Relation = (typeof RELATIONS)[number];

export const ASPECTS = ["reach", "listing", "principals", "rules", "denies", "other"] as const;
export type AspectName = (typeof ASPECTS)[number];

export type Side = "first" | "second";

/** A request that one side allows and the other refuses. With `roles` added it is valid input for `checkAccess`. */
export interface Witness extends AccessRequest {
  allowedBy: Side;
  /** Such as `alice can log in as root to a node labelled env=prod`. */
  description: string;
  /** The evaluator's replay of it on each side. */
  decisions: Record<Side, Decision>;
}

/** Why there is no answer, and the clause responsible where one stands out. */
export interface Obstacle {
  reason: string;
  role?: string;
  path?: FieldPath;
}

export interface Aspect {
  relation: Relation;
  /** One for each direction in which the sides differ. An undecided aspect may have one too. */
  witnesses: Witness[];
  obstacle?: Obstacle;
}

/** A field that differs after defaults. The values are for reading; null is "not set". */
export interface FieldDifference {
  field: string;
  first: string | null;
  second: string | null;
}

export interface Comparison {
  /** `reach`, `listing`, `principals` and `rules` taken together. */
  relation: Relation;
  /** All six aspects agree, so one side can replace the other for every user. */
  interchangeable: boolean;
  /** The verdict in a sentence or two. */
  summary: string;
  aspects: Record<Exclude<AspectName, "other">, Aspect> & { other: Aspect & { differences: FieldDifference[] } };
  /** What the proof assumes, and clauses that Teleport cannot evaluate. */
  notes: string[];
  /** With `debug`: every problem put to Z3, as one SMT-LIB script. */
  smtlib?: string;
}

export interface ProofOptions {
  dialect?: Dialect;
  /** After this long, what is still open is `undecided`. The default is 10 seconds. */
  timeoutMs?: number;
}

export interface CompareOptions extends ProofOptions {
  debug?: boolean;
  /** What the summary calls the sides. The default is their roles' names. */
  names?: Record<Side, string>;
  /** Called as each aspect is begun. */
  onProgress?(aspect: AspectName): void;
}

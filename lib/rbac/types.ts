import type { Traits } from "@/lib/language/evaluate";
import type { FieldPath } from "@/lib/resources/diagnostic";

export const DIALECTS = ["teleport", "rbac-linter"] as const;
export type Dialect = (typeof DIALECTS)[number];

export type Section = "allow" | "deny";

export interface Subject {
  name: string;
  traits?: Traits | null;
  /** In the rbac-linter dialect, the one namespace that holds the traits. The default is `internal`. */
  type?: "internal" | "external";
  /** What a `where` reads as `user.spec.roles`. The default is the names of the roles being checked. */
  roles?: readonly string[];
  /** What a `where` reads as `user.metadata.labels`. */
  labels?: Readonly<Record<string, string>>;
}

/** Who to be on the resource. With none of these, only the selectors count. */
export interface Principals {
  /** An SSH login on a node, or a Windows login on a desktop. */
  login?: string;
  dbUser?: string;
  dbName?: string;
  kubernetesGroup?: string;
  kubernetesUser?: string;
  awsRoleArn?: string;
  azureIdentity?: string;
  gcpServiceAccount?: string;
}

/** `error` is a regex or expression that Teleport fails on. It ends the check with a refusal. */
export type Outcome = "match" | "no-match" | "error";

/** What one clause of one role made of a request. */
export interface Reason {
  role: string;
  /** The role's place in the list that was checked. Teleport's implicit role comes one past the end. */
  roleIndex: number;
  section: Section;
  /** The clause's place in the role, such as `["spec", "allow", "node_labels", "env"]`. The role may lack it. */
  path: FieldPath;
  outcome: Outcome;
  /** Whether this is one of the clauses that settled the answer. */
  decisive: boolean;
  message: string;
}

export interface Decision {
  allowed: boolean;
  /** One sentence. */
  summary: string;
  /** In the order of evaluation: every role's `deny`, then each `allow` up to the one that grants. */
  reasons: Reason[];
}

/** Takes down a clause's outcome; `path` starts inside the section. Absent when nobody wants reasons. */
export type Trace = ((path: FieldPath, outcome: Outcome, message: string) => void) | undefined;

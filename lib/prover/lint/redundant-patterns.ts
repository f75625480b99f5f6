import { LanguageError } from "@/lib/language/errors";
import { tryCompilePattern } from "@/lib/language/pattern";
import { parseTemplate } from "@/lib/language/template";
import { roleGranting } from "@/lib/prover/policy-claims";
import type { Scenario } from "@/lib/prover/scenarios";
import { findPattern } from "@/lib/rbac/label-map";
import type { Finding } from "@/lib/rbac/lint/finding";
import { finding } from "@/lib/rbac/lint/rules";
import { quotedList } from "@/lib/rbac/wording";
import { formatPath, quote } from "@/lib/resources/diagnostic";
import { LABEL_FIELDS, type Role } from "@/lib/resources/role";
import type { RoleProofs } from "./role-proofs";
import { sampleValue } from "./sample-value";

/** Patterns mean the same for every kind and key, so they are compared as one label of an app. */
const APPS: readonly Scenario[] = [{ kind: "app", lists: [] }];

const isStatic = (source: string): boolean => parseTemplate(source).kind === "literal";
const isLiteral = (source: string): boolean => !/[*^{}]/.test(source);

function isCovered(role: Role, pattern: string, others: readonly string[], proofs: RoleProofs): boolean {
  if (others.includes(pattern) || others.includes("*")) return true;
  if (isLiteral(pattern) && others.every(isLiteral)) return false;
  const sample = isLiteral(pattern) ? pattern : isStatic(pattern) ? sampleValue(pattern) : undefined;
  if (sample !== undefined && others.every(isStatic) && findPattern(others, sample) === undefined) return false;
  const selecting = (patterns: readonly string[]): Role =>
    roleGranting(role.metadata.name, { app_labels: { key: [...patterns] } });
  return proofs.beyond(selecting([pattern]), selecting(others), APPS, role).status === "none";
}

/** The indexes of patterns that can all go. Of two that cover each other, the later one does. */
function redundantIndexes(role: Role, patterns: readonly string[], proofs: RoleProofs): number[] {
  // With an invalid regex in the list, order matters. That has a finding of its own.
  if (patterns.some((pattern) => isStatic(pattern) && tryCompilePattern(pattern) instanceof LanguageError)) return [];
  const redundant: number[] = [];
  for (const [index, pattern] of [...patterns.entries()].reverse()) {
    const others = patterns.filter((_, at) => at !== index && !redundant.includes(at));
    if (others.length > 0 && isCovered(role, pattern, others, proofs)) redundant.unshift(index);
  }
  return redundant;
}

export function redundantPatterns(role: Role, proofs: RoleProofs): Finding[] {
  const lists = (["allow", "deny"] as const).flatMap((section) =>
    LABEL_FIELDS.flatMap((field) =>
      Object.entries(role.spec[section][field] ?? {}).map(([key, patterns]) => ({
        path: [section, field, key],
        patterns,
      })),
    ),
  );
  // Under the key `*`, any value beside `*` is what keeps the map from selecting everything.
  const holdsOffWildcard = ({ path, patterns }: (typeof lists)[number]): boolean =>
    path[2] === "*" && patterns.some((pattern) => pattern !== "*");
  return lists
    .filter((list) => list.patterns.length > 1 && !holdsOffWildcard(list))
    .flatMap(({ path: listPath, patterns }) => {
      const redundant = redundantIndexes(role, patterns, proofs);
      const kept = patterns.filter((_, index) => !redundant.includes(index));
      return redundant.map((index) => {
        const pattern = patterns[index]!;
        const neighbour = kept.find((other) => isCovered(role, pattern, [other], proofs));
        const cause =
          neighbour === pattern
            ? "it is listed twice"
            : `all that it matches is matched by ${quotedList(neighbour === undefined ? kept : [neighbour], "or")}`;
        const path = ["spec", ...listPath, index];
        return finding("redundant-pattern", {
          roles: [role.metadata.name],
          path,
          message: `${quote(pattern)} in ${formatPath(listPath)} adds nothing: ${cause}.`,
          fix: { description: `Remove ${quote(pattern)}.`, edits: [{ op: "remove", path }] },
        });
      });
    });
}

import { LanguageError } from "@/lib/language/errors";
import { traitValues } from "@/lib/language/evaluate";
import { tryCompilePattern } from "@/lib/language/pattern";
import { expandTemplate } from "@/lib/language/template";
import { quote } from "@/lib/resources/diagnostic";
import type { LabelMap, Role } from "@/lib/resources/role";
import type { Attempt } from "./decide";
import { NOT_GRANTED, settledBy, type Journal, type Verdict } from "./journal";
import { KIND_NOUNS, SELECTOR_FIELDS, type ResourceKind } from "./kinds";
import { labelValue } from "./label-map";
import { cutAtSign, readLinterValue } from "./linter-values";
import type { Outcome, Section, Subject, Trace } from "./types";
import { quotedList } from "./wording";

export const LINTER_KINDS = ["node", "app", "db", "kube_cluster"] as const satisfies ResourceKind[];

/** The map as written: rbac-linter knows four kinds, and no version defaults or expressions. */
export function linterMap(role: Role, section: Section, kind: ResourceKind): LabelMap | undefined {
  const known = LINTER_KINDS.find((candidate) => candidate === kind);
  return known && role.spec[section][SELECTOR_FIELDS[known]];
}

function matchesValue(source: string, label: string, user: Subject): boolean | LanguageError {
  const value = readLinterValue(source);
  if ("namespace" in value && value.namespace !== (user.type ?? "internal")) return false;
  switch (value.kind) {
    case "any":
      return true;
    case "literal":
      return label === value.text;
    case "regex": {
      const matches = tryCompilePattern(value.pattern);
      return matches instanceof LanguageError ? matches : matches(label);
    }
    case "trait":
      return traitValues(user.traits, value.name).some((trait) => label === value.prefix + trait + value.suffix);
    case "email":
      return traitValues(user.traits, value.name).some((trait) => label === cutAtSign(trait));
    case "replace": {
      const expanded = expandTemplate(value.template, user);
      return !(expanded instanceof LanguageError) && expanded.includes(label);
    }
  }
}

export function matchLinterValues(values: readonly string[], label: string | undefined, user: Subject): Outcome {
  if (label === undefined) return "no-match";
  const results = values.map((source) => matchesValue(source, label, user));
  return results.some((result) => result instanceof LanguageError)
    ? "error"
    : results.includes(true)
      ? "match"
      : "no-match";
}

export function isLinterWildcard(key: string, values: readonly string[]): boolean {
  return key === "*" && values.includes("*");
}

function describeKey(key: string, values: string[], outcome: Outcome, { target }: Attempt): string {
  const label = target.labels.get(key);
  if (isLinterWildcard(key, values)) return `'*': '*' holds for every ${KIND_NOUNS[target.kind]}.`;
  if (label === undefined) return `The ${KIND_NOUNS[target.kind]} has no ${quote(key)} label.`;
  if (outcome === "error") return `rbac-linter cannot evaluate ${quotedList(values, "or")}.`;
  const verb = outcome === "match" ? "matches" : "does not match";
  return `Label ${quote(key)} is ${quote(label)}, which ${verb} ${quotedList(values, "or")}.`;
}

/** Every key must hold in `allow`, so an empty map selects everything; in `deny` one key is enough. */
function matchSection(role: Role, section: Section, attempt: Attempt, trace: Trace): Outcome {
  const { kind, labels } = attempt.target;
  const field = SELECTOR_FIELDS[kind];
  const map = linterMap(role, section, kind);
  const entries = Object.entries(map ?? {});
  if (entries.length === 0) {
    if (section === "deny") return "no-match";
    const outcome = map ? "match" : "no-match";
    trace?.([field], outcome, `As rbac-linter reads it, the role selects ${map ? "every" : "no"} ${KIND_NOUNS[kind]}.`);
    return outcome;
  }
  const outcomes = entries.map(([key, values]) => {
    const outcome = isLinterWildcard(key, values)
      ? "match"
      : matchLinterValues(values, labelValue(labels, key), attempt.user);
    if (section === "allow" || outcome !== "no-match")
      trace?.([field, key], outcome, describeKey(key, values, outcome, attempt));
    return outcome;
  });
  if (outcomes.includes("error")) return "error";
  return (section === "allow" ? !outcomes.includes("no-match") : outcomes.includes("match")) ? "match" : "no-match";
}

/** rbac-linter's decision: labels alone, one role at a time, so a deny never reaches into another role. */
export function decideAsLinter(roles: readonly Role[], attempt: Attempt, journal?: Journal): Verdict {
  let refusal = NOT_GRANTED;
  for (const [index, role] of roles.entries()) {
    const denied = matchSection(role, "deny", attempt, journal?.trace(index, "deny"));
    const granted = matchSection(role, "allow", attempt, journal?.trace(index, "allow"));
    if (granted === "no-match") continue;
    const verdict = denied === "no-match" ? settledBy(index, "allow", granted) : settledBy(index, "deny", denied);
    if (verdict.allowed) return verdict;
    refusal = verdict;
  }
  return refusal;
}

import { LanguageError, LimitError } from "@/lib/language/errors";
import type { Claims, TraitMap } from "@/lib/oidc/traits";
import { formatPath, type Diagnostic, type FieldPath } from "@/lib/resources/diagnostic";
import type { LoginRule } from "@/lib/resources/login-rule";
import { hasExpired } from "@/lib/resources/metadata";
import { compileTraitEntry, compileTraitsExpression, type Scope } from "./compile";
import { limited, type Dict } from "./values";

export interface TraitChange {
  trait: string;
  added: string[];
  removed: string[];
}

export interface RuleStep {
  name: string;
  priority: number;
  changes: TraitChange[];
  error?: string;
}

function messageOf(error: unknown): string {
  if (error instanceof LanguageError || error instanceof LimitError) return error.message;
  throw error;
}

/** The faults of a rule's expressions that show without running them. */
export function checkLoginRule({ spec }: LoginRule): Diagnostic[] {
  const check = (path: FieldPath, compile: () => unknown): Diagnostic[] => {
    try {
      compile();
      return [];
    } catch (error) {
      return [
        { severity: "error", code: "invalid-expression", message: `${formatPath(path)}: ${messageOf(error)}`, path },
      ];
    }
  };
  const { traits_expression: expression, traits_map: map = {} } = spec;
  if (expression) return check(["spec", "traits_expression"], () => compileTraitsExpression(expression));
  return Object.entries(map).flatMap(([trait, entries]) =>
    entries.flatMap((entry, index) => check(["spec", "traits_map", trait, index], () => compileTraitEntry(entry))),
  );
}

function evaluate({ spec }: LoginRule, scope: Scope): Dict {
  if (spec.traits_expression) return compileTraitsExpression(spec.traits_expression)(scope);
  const traits = Object.entries(spec.traits_map ?? {}).map(
    ([trait, entries]) => [trait, new Set(entries.flatMap((entry) => [...compileTraitEntry(entry)(scope)]))] as const,
  );
  return limited(new Map(traits));
}

function changesBetween(before: Dict, after: Dict): TraitChange[] {
  const onlyIn = (one: Dict, other: Dict, trait: string): string[] =>
    [...(one.get(trait) ?? [])].filter((value) => !other.get(trait)?.has(value));
  return [...new Set([...after.keys(), ...before.keys()])]
    .map((trait) => ({ trait, added: onlyIn(after, before, trait), removed: onlyIn(before, after, trait) }))
    .filter(({ added, removed }) => added.length + removed.length > 0);
}

export function byRunningOrder(first: LoginRule, second: LoginRule): number {
  return first.spec.priority - second.spec.priority || (first.metadata.name < second.metadata.name ? -1 : 1);
}

/** Runs the rules in their order. After one that fails there are no traits, so that nothing is granted on half a result. */
export function applyLoginRules(
  rules: readonly LoginRule[],
  traits: TraitMap,
  claims: Claims,
): { traits: TraitMap; steps: RuleStep[] } {
  const steps: RuleStep[] = [];
  let external: Dict = new Map([...traits].map(([name, values]) => [name, new Set(values)]));
  for (const rule of rules.filter((each) => !hasExpired(each)).sort(byRunningOrder)) {
    const step = { name: rule.metadata.name, priority: rule.spec.priority };
    try {
      const next = evaluate(rule, { external, claims });
      steps.push({ ...step, changes: changesBetween(external, next) });
      external = next;
    } catch (error) {
      return { traits: new Map(), steps: [...steps, { ...step, changes: [], error: messageOf(error) }] };
    }
  }
  return { traits: steps.length === 0 ? traits : new Map([...external].map(([name, set]) => [name, [...set]])), steps };
}

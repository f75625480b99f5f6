import { attempt, LanguageError } from "@/lib/language/errors";
import { parseLabelExpression } from "@/lib/language/label-expression";
import { anyOf, patternLanguage, type Language } from "@/lib/prover/automata/language";
import { all, and, any, not, or, type Formula, type Variable } from "@/lib/prover/logic/formula";
import type { SelectorField } from "@/lib/rbac/kinds";
import { selectorOf } from "@/lib/rbac/selector";
import type { Section } from "@/lib/rbac/types";
import type { LabelMap, Role } from "@/lib/resources/role";
import { BROKEN, certain, encodeBool, type Test } from "./expressions";
import type { Value } from "./statements";
import { encodeTemplate, gives, type Expansion } from "./templates";
import type { World } from "./world";

type Pattern = string | (Expansion & { source: string });

const isStatic = (pattern: Pattern): pattern is string => typeof pattern === "string";

/** A label value whose template fails becomes the empty pattern. */
function readPatterns(world: World, sources: readonly string[]): Pattern[] {
  return sources.flatMap((source): Pattern[] => {
    const encoded = encodeTemplate(world, source);
    if (!Array.isArray(encoded)) return [{ ...encoded, source }];
    return encoded.length > 0 ? encoded : [""];
  });
}

function encodeKey(world: World, source: string): { key: Value; mayBeStar: boolean } {
  const encoded = encodeTemplate(world, source);
  if (Array.isArray(encoded)) return { key: encoded[0] ?? "", mayBeStar: encoded[0] === "*" };
  const key = world.templatedKey(source, (variable) =>
    or(gives(world, encoded.strings, variable), and(not(encoded.succeeds), world.statements.same(variable, ""))),
  );
  return { key, mayBeStar: encoded.form !== "literal" };
}

function templateMatches(world: World, expansion: Expansion, value: Variable): Formula {
  const matched = gives(world, expansion.matched, value);
  return or(matched, and(world.statements.same(value, ""), not(expansion.succeeds)));
}

/** Mirrors `findPattern`: patterns are tried in order, so an invalid regex counts only if none before it matched. */
function encodePatterns(world: World, patterns: readonly Pattern[], value: Variable): Test {
  if (patterns.includes("*")) return certain(true);
  const { statements } = world;
  const languages: Language[] = [];
  const templates: Formula[] = [];
  const errors: Formula[] = [];
  const matchedSoFar = (): Formula => or(statements.isIn(value, anyOf(languages)), ...templates);
  for (const pattern of patterns) {
    if (isStatic(pattern)) {
      const language = attempt(() => patternLanguage(pattern));
      if (language instanceof LanguageError) errors.push(not(matchedSoFar()));
      else languages.push(language);
    } else {
      if (pattern.form === "regex") {
        const invalid = statements.opaque(`${pattern.source} makes an invalid regex before it matches ${value.name}`);
        errors.push(and(invalid, pattern.succeeds, not(matchedSoFar())));
      }
      templates.push(templateMatches(world, pattern, value));
    }
  }
  const star = (): Formula =>
    any(
      patterns.map((pattern) => !isStatic(pattern) && pattern.form !== "literal" && gives(world, pattern.strings, "*")),
    );
  return { holds: matchedSoFar(), error: errors.length > 0 && and(any(errors), not(star())) };
}

function onlyStars(world: World, patterns: readonly Pattern[]): Formula {
  const onlyStar = (pattern: Pattern): Formula =>
    isStatic(pattern)
      ? pattern === "*"
      : pattern.form !== "literal" &&
        and(gives(world, pattern.strings, "*"), not(world.statements.opaque(`${pattern.source} gives more than "*"`)));
  return all(patterns.map(onlyStar));
}

/** Mirrors `matchLabelMap`. */
function encodeMap(world: World, map: LabelMap, section: Section, enter: (key: string) => void): Test {
  const { statements } = world;
  const clauses = Object.entries(map).map(([source, values]) => {
    enter(source);
    const { key, mayBeStar } = encodeKey(world, source);
    const patterns = readPatterns(world, values);
    const wildcard = mayBeStar && and(statements.same(key, "*"), onlyStars(world, patterns));
    if (wildcard === true) return { key, wildcard, ...certain(true) };
    const { present, value } = world.labels.get(key);
    const { holds, error } = encodePatterns(world, patterns, value);
    return { key, wildcard, holds: and(present, holds), error: and(present, error) };
  });
  const wildcard = any(clauses.map((clause) => clause.wildcard));
  const sameKey = (a: Value, b: Value): Formula =>
    typeof a === "string" && typeof b === "string" ? a === b : statements.same(a, b);
  const satisfied = clauses.map((clause) =>
    section === "deny"
      ? clause.holds
      : or(clause.holds, ...clauses.map((twin) => twin !== clause && and(sameKey(twin.key, clause.key), twin.holds))),
  );
  return { holds: or(wildcard, all(satisfied)), error: and(not(wildcard), any(clauses.map(({ error }) => error))) };
}

/** Mirrors `matchSelector`. */
export function encodeSelector(world: World, role: Role, section: Section, field: SelectorField): Test {
  const selector = selectorOf(role, section, field);
  if (!selector) return certain(false);
  const enter = (...path: string[]): void => {
    world.statements.origin = { role: role.metadata.name, path: ["spec", section, ...path] };
  };
  const map = selector.map && encodeMap(world, selector.map, section, (key) => enter(field, key));
  if (selector.expression === undefined) return map!;

  enter(`${field}_expression`);
  const term = parseLabelExpression(selector.expression);
  const expression = term instanceof LanguageError ? BROKEN : encodeBool(world, term);
  if (!map) return expression;
  return section === "allow"
    ? { holds: and(map.holds, expression.holds), error: or(map.error, expression.error) }
    : { holds: or(map.holds, expression.holds), error: or(map.error, and(not(map.holds), expression.error)) };
}

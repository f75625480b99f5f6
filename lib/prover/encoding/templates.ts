import { LanguageError, LimitError } from "@/lib/language/errors";
import { expandTemplate, parseTemplate, type Interpolation } from "@/lib/language/template";
import { dependsOnUser } from "@/lib/language/terms";
import { nonEmpty } from "@/lib/prover/automata/language";
import { affix, AS_ANY_PATTERN, AS_GLOB, globAround, keep } from "@/lib/prover/automata/steps";
import { and, not, type Formula } from "@/lib/prover/logic/formula";
import { encodeList, NotUnderstood } from "./expressions";
import { has, mapped, type List } from "./lists";
import type { Value } from "./statements";
import type { World } from "./world";

/** What a template gives for the unknown user. */
export interface Expansion {
  /** The finished strings, with prefix and suffix. */
  strings: List;
  /** The label values that those strings match, taken as patterns. */
  matched: List;
  /** It gives at least one string, and does not fail. */
  succeeds: Formula;
  /** What the template's own text can make of a plain value. */
  form: "literal" | "glob" | "regex";
}

function templateValues(world: World, template: Interpolation): List {
  try {
    return encodeList(world, template.values);
  } catch (error) {
    if (error instanceof NotUnderstood)
      throw new LimitError("its regexp.replace takes an argument from the user's name");
    throw error;
  }
}

function insertedText({ items }: List): string {
  return items.flatMap(({ chain }) => chain.map(({ inserts = "" }) => inserts)).join("");
}

export function expand(world: World, template: Interpolation): Expansion {
  const { prefix, suffix } = template;
  const values = templateValues(world, template);
  const kept = mapped(values, keep(nonEmpty()));
  const strings = prefix || suffix ? mapped(kept, affix(prefix, suffix)) : kept;
  const ownText = insertedText(strings);
  const form = ownText.includes("^") && ownText.includes("$") ? "regex" : ownText.includes("*") ? "glob" : "literal";
  const matched = {
    literal: strings,
    glob: insertedText(kept).includes("*") ? mapped(strings, AS_GLOB) : mapped(kept, globAround(prefix, suffix)),
    regex: mapped(strings, AS_ANY_PATTERN),
  }[form];
  return { strings, matched, form, succeeds: and(not(values.error), has(world.statements, values, nonEmpty())) };
}

/** The strings that `source` stands for when they are the same for every user; none when its template fails. */
export function encodeTemplate(world: World, source: string): string[] | Expansion {
  const template = parseTemplate(source);
  if (template.kind !== "template" || !dependsOnUser(template.values)) {
    const expanded = expandTemplate(template, { name: "" });
    return expanded instanceof LanguageError ? [] : expanded;
  }
  const expansion = expand(world, template);
  for (const { source: values } of expansion.strings.items) world.assumePlain(values);
  return expansion;
}

/** The template does not fail, and `value` is among these strings of it. */
export function gives(world: World, strings: List, value: Value): Formula {
  return and(not(strings.error), has(world.statements, strings, value));
}

import { LanguageError } from "@/lib/language/errors";
import { patternKind, patternRegex, tryCompilePattern } from "@/lib/language/pattern";
import { quoteRegex } from "@/lib/language/regex";
import { expandTemplate, parseTemplate, templateTraits, type Interpolation } from "@/lib/language/template";
import { clausesOf } from "@/lib/rbac/clauses";
import { findPattern } from "@/lib/rbac/label-map";
import type { Finding } from "@/lib/rbac/lint/finding";
import { finding } from "@/lib/rbac/lint/rules";
import { quotedList } from "@/lib/rbac/wording";
import { quote } from "@/lib/resources/diagnostic";
import type { Role } from "@/lib/resources/role";
import type { User } from "@/lib/resources/user";
import { placeOf, type TrapContext } from "./context";

/** The regex that the template would amount to if the trait's value were plain text. */
function plainReading({ prefix, suffix }: Interpolation, value: string): string {
  if (patternKind(prefix + suffix) === "regex") return prefix + quoteRegex(value) + suffix;
  const [before, after] = [prefix, suffix].map((part) => patternRegex(`x${part}`).slice(2, -1));
  return `^${before}${quoteRegex(value)}${after}$`;
}

/** What a value of this user's does that plain text would not. */
function surprise(template: Interpolation, { metadata, spec }: User, context: TrapContext): string | undefined {
  const values = expandTemplate({ ...template, prefix: "", suffix: "" }, { name: metadata.name, traits: spec.traits });
  for (const value of values instanceof LanguageError ? [] : values) {
    const pattern = template.prefix + value + template.suffix;
    if (patternKind(pattern) === "regex" ? quoteRegex(value) === value : !value.includes("*")) continue;
    const intro = `For ${quote(metadata.name)} it becomes ${quote(pattern)}`;
    if (tryCompilePattern(pattern) instanceof LanguageError) return `${intro}, an invalid regex that refuses access.`;
    const plain = plainReading(template, value);
    const stray = [pattern.replaceAll("*", "prod"), context.sampleValue(pattern, plain)].find(
      (label) => label !== undefined && findPattern([pattern], label) && findPattern([plain], label) === undefined,
    );
    if (stray !== undefined) return `${intro}, which matches ${quote(stray)}.`;
  }
  return undefined;
}

export function traitsAsPatterns(role: Role, context: TrapContext): Finding[] {
  const { name } = role.metadata;
  return [...clausesOf(role)].flatMap(({ type, text, path }) => {
    const template = type === "label-value" ? parseTemplate(text) : undefined;
    if (template?.kind !== "template") return [];
    const [trait] = templateTraits(template);
    const affected = context.users.flatMap((user) => {
      const example = user.spec.roles.includes(name) && surprise(template, user, context);
      return example ? { user: user.metadata.name, example } : [];
    });
    if (trait === undefined || affected.length === 0) return [];
    const users = quotedList(
      affected.map(({ user }) => user),
      "and",
    );
    return finding("trait-as-pattern", {
      roles: [name],
      path,
      message: `The ${quote(trait)} trait of ${users} acts as a pattern in ${placeOf(path)}: Teleport does not escape what it fills in.`,
      example: affected[0]!.example,
      fix: {
        description: `Correct the trait, or compare it as plain text in an expression: contains(user.spec.traits[${JSON.stringify(trait)}], labels[${JSON.stringify(path[3])}]).`,
      },
    });
  });
}

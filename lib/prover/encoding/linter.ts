import { attempt, LanguageError } from "@/lib/language/errors";
import { anyOf, everything, nothing, oneOf, patternLanguage, type Language } from "@/lib/prover/automata/language";
import { affix, CUT_AT_SIGN } from "@/lib/prover/automata/steps";
import { all, and, any, not, or, type Formula, type Variable } from "@/lib/prover/logic/formula";
import { SELECTOR_FIELDS, type ResourceKind } from "@/lib/rbac/kinds";
import { isLinterWildcard, linterMap } from "@/lib/rbac/linter-dialect";
import { readLinterValue, type LinterValue } from "@/lib/rbac/linter-values";
import type { Section } from "@/lib/rbac/types";
import type { Role } from "@/lib/resources/role";
import { certain, type Test } from "./expressions";
import { expand, gives } from "./templates";
import type { World } from "./world";

export const isExternalUser = (world: World): Formula => world.statements.flag("external user");

function staticLanguage(value: LinterValue): Language | LanguageError {
  if (value.kind === "regex") return attempt(() => patternLanguage(value.pattern));
  return value.kind === "any" ? everything() : value.kind === "literal" ? oneOf([value.text]) : nothing();
}

function traitGives(world: World, value: Extract<LinterValue, { namespace: string }>, label: Variable): Formula {
  if (value.kind === "replace")
    return value.template.kind === "template" && gives(world, expand(world, value.template).strings, label);
  const chain = value.kind === "email" ? [CUT_AT_SIGN] : value.prefix ? [affix(value.prefix, value.suffix)] : [];
  return world.statements.yields(world.trait(value.name), chain, label);
}

function encodeKey(world: World, key: string, sources: readonly string[]): Test {
  if (isLinterWildcard(key, sources)) return certain(true);
  const { present, value: label } = world.labels.get(key);
  const values = sources.map(readLinterValue);
  const languages = values.map(staticLanguage);
  const valid = languages.filter((language): language is Language => !(language instanceof LanguageError));
  const traits = values.map((value) => {
    if (!("namespace" in value)) return false;
    const external = isExternalUser(world);
    return and(value.namespace === "external" ? external : not(external), traitGives(world, value, label));
  });
  return {
    holds: and(present, or(world.statements.isIn(label, anyOf(valid)), ...traits)),
    error: valid.length < languages.length && present,
  };
}

function encodeSection(world: World, role: Role, section: Section, kind: ResourceKind): Test {
  const map = linterMap(role, section, kind);
  if (!map) return certain(false);
  const keys = Object.entries(map).map(([key, sources]) => {
    world.statements.origin = { role: role.metadata.name, path: ["spec", section, SELECTOR_FIELDS[kind], key] };
    return encodeKey(world, key, sources);
  });
  return {
    holds: (section === "allow" ? all : any)(keys.map(({ holds }) => holds)),
    error: any(keys.map(({ error }) => error)),
  };
}

/** Mirrors `decideAsLinter`. */
export function encodeLinterAccess(world: World, roles: readonly Role[], kind: ResourceKind): Formula {
  return any(
    roles.map((role) => {
      const [allow, deny] = [encodeSection(world, role, "allow", kind), encodeSection(world, role, "deny", kind)];
      return and(allow.holds, not(allow.error), not(deny.holds), not(deny.error));
    }),
  );
}
